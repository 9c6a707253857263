import type { Day } from '../../core/day.ts';
import { type Decimal, money } from '../../core/money.ts';
import { type Change, change } from '../commitments/commitments.ts';
import { needsFourEyes } from '../commitments/controls-in-force.ts';
import type { Findings } from '../findings.ts';
import { whole } from '../members/holder.ts';
import { contradiction } from '../missing/gaps.ts';
import { updateIfHeld } from '../notices/held.ts';
import type { Notice } from '../notices/notice.ts';
import { carryOut } from './carry-out.ts';
import { checkFiles, openDefaults, place, proceedsGone } from './files.ts';
import { checkGrounds } from './grounds.ts';
import { asNews } from './news.ts';
import type { Procedure } from './rules.ts';
import { refundToMake } from './tables.ts';
import { ANNOUNCED, DEFAULT, type DefaultTerms, dayOf, type Entry, keyOf, realisedOn } from './terms.ts';
import { raised } from './vault.ts';
import { stillOwing, Waterfall } from './waterfall.ts';

/** Enters in the ledger what the files newly say of defaults. One that waits for a second person stays as it was. */
export function moveDefaults(procedure: Procedure): Required<Pick<Findings, 'changes' | 'gaps'>> {
  const { context } = procedure;
  const unapproved = context.ledger.reviews.flatMap(({ defaults = [] }) => defaults);
  const filed = openDefaults(context, procedure).filter(({ row }) => !unapproved.includes(row.id));
  // A row that has gone has no author for a second person to differ from, so only a new amount can replace it.
  const stuck = filed.filter((one) => !one.isNew && proceedsGone(one).length > 0 && needsFourEyes(context));
  const gone = stuck.map((one) =>
    contradiction(
      `The proceeds of ${proceedsGone(one).join(' and ')} for default ${one.row.id} are no longer on file. Under four eyes the waterfall stands: restore the row, with what the item now fetches, for a second person to approve.`,
      one.row.member,
    ),
  );
  const { open, gaps: doubts } = checkGrounds(
    procedure,
    filed.filter((one) => !stuck.includes(one)),
  );
  const { terms, gaps } = carryOut(procedure, open);
  const lacking = open.length > 0 ? procedure.fund?.lacking([...terms.values()], context.today) : undefined;
  const changes = open.flatMap(({ row, known }) => {
    const now = terms.get(row.id);
    return now ? changesOf(procedure, known, now, lacking) : [];
  });
  return { changes, gaps: [...checkFiles(context, procedure), ...gone, ...doubts, ...gaps] };
}

const outcomeOf = (entry: Entry): string => keyOf(entry) + ('draws' in entry ? money(raised(entry.draws)) : '');

function changesOf(
  { context, wording, newsDays }: Procedure,
  known: DefaultTerms | undefined,
  terms: DefaultTerms,
  lacking: ReadonlyMap<string, Decimal> | undefined,
): Change[] {
  const newsOf = (day: Day, letters: readonly Notice[]): Notice[] => asNews(context, newsDays, day, letters);
  const { row } = terms;
  const [was, now] = [known && new Waterfall(known, context.today), new Waterfall(terms, context.today, lacking)];
  const changes: Change[] = [];
  const note = (event: string, member: string, cause: string, amount: string, letters: readonly Notice[]): void => {
    changes.push(change(DEFAULT, { id: row.id, holder: whole(member), terms, event, cause, amount, letters }));
  };
  if (known?.draws !== terms.draws) {
    const isSame =
      was?.row.member === row.member &&
      was.account === now.account &&
      was.loss.eq(now.loss) &&
      raised(was.draws).eq(raised(now.draws));
    const letters = isSame ? [] : wording.declared(now);
    const other = was && was.row.member !== row.member ? [wording.notYours(was.row)] : [];
    const cause = `${place(row)} ${known ? 'or what was paid or fetched for it, has changed' : 'declares the default'}.`;
    const told = known ? [...letters, ...other] : newsOf(realisedOn(row), letters);
    note(known ? 'corrected' : 'realised', row.member, cause, money(raised(now.draws)), told);
  }
  if (known && !known.shares && terms.shares && changes.length === 0) {
    const letters = newsOf(realisedOn(row), wording.declared(now)).filter(({ to }) => to === 'operator');
    note('shared out', row.member, "The liable members' data is complete.", money(now.shared), letters);
  }
  for (const part of now.liabilities.values()) {
    const before = was?.liabilities.get(part.member)?.share;
    if (part.share.isZero() || (before?.eq(part.share) && known?.due === terms.due)) continue;
    const letter = wording.share(now, part, before);
    const isNews = before || stillOwing(part).gt(0);
    const letters = isNews ? [{ ...letter, newsUntil: terms.due.slice(0, 10) }] : newsOf(realisedOn(row), [letter]);
    note('share set', part.member, `Its share is due by ${part.due}.`, money(part.share), letters);
  }
  const freed = [...(was?.liabilities.values() ?? [])].filter(
    ({ member, share }) => share.gt(0) && !now.liabilities.get(member)?.share.gt(0),
  );
  for (const part of freed) {
    const cause = `${place(row)} leaves it no share.`;
    note('share withdrawn', part.member, cause, money(part.share), [wording.shareWithdrawn(now, part)]);
  }
  const [then, since] = [new Set(known?.entries.map(outcomeOf)), new Set(terms.entries.map(outcomeOf))];
  for (const entry of known?.entries.filter((one) => !since.has(outcomeOf(one))) ?? []) {
    const isReceipt = 'receipt' in entry;
    const cause = `The ${isReceipt ? 'recovery' : 'contribution'} of ${dayOf(entry)} no longer stands as it was booked.`;
    const concerned = isReceipt
      ? [...now.liabilities.keys(), ...(now.account ? [row.member] : [])]
      : [entry.contribution.member];
    const letters = concerned
      .filter((member) => !freed.some((part) => part.member === member))
      .map((member) => wording.entryWithdrawn(was, now, member, isReceipt ? 'recovery' : 'contribution', dayOf(entry)));
    note('entry withdrawn', isReceipt ? row.member : entry.contribution.member, cause, money(amountOf(entry)), letters);
  }
  // A request that has yet to go must not ask for what has been paid meanwhile.
  const asked = new Set<string>();
  for (const entry of terms.entries.filter((one) => !then.has(outcomeOf(one)))) {
    const news = (letters: Notice[]): Notice[] => newsOf(dayOf(entry), letters);
    const amount = money(amountOf(entry));
    if ('receipt' in entry) {
      const letters = now.recoveries
        .filter(({ receipt }) => receipt === entry.receipt)
        .flatMap((one) => wording.recovered(now, one));
      note('recovered', row.member, `${place(entry.receipt)} has a payment by the defaulter.`, amount, news(letters));
    } else {
      const { member, source } = entry.contribution;
      const cause = `${place(entry.contribution)} has a contribution.`;
      const part = now.liabilities.get(member);
      const unsent = part && !asked.has(member) ? updateIfHeld(context, wording.share(now, part, undefined)) : [];
      asked.add(member);
      const letters = [...unsent, ...news(wording.enforced?.(row, member, entry.draws) ?? [])];
      note(source === 'transfer' ? 'transferred' : 'share realised', member, cause, amount, letters);
    }
  }
  for (const [member, amount] of now.owedBack) {
    if (amount.lte(was?.owedBack.get(member) ?? 0)) continue;
    const letters = known ? [refundToMake(row, member, amount)] : [];
    note('owed back', member, 'It has transferred more than it has to bear.', money(amount), letters);
  }
  if (!context.commitments.get(ANNOUNCED, row.id)) return changes;
  const cause = 'Its shares were announced before the upgrade, and stand.';
  return [
    change(ANNOUNCED, { id: row.id, holder: null, terms: undefined, event: 'carried over', cause }),
    ...changes.map((one) => ({ ...one, letters: [] })),
  ];
}

const amountOf = (entry: Entry) =>
  'receipt' in entry
    ? entry.receipt.amount
    : entry.contribution.source === 'transfer'
      ? (entry.contribution.amount ?? 0)
      : raised(entry.draws);
