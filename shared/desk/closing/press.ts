import { cashInterestPct } from '../../clearing/closing/inputs.ts';
import { periodOf } from '../../clearing/closing/period.ts';
import { type PocketStatement, statementsOf } from '../../clearing/closing/statements.ts';
import { contextFor } from '../../clearing/context.ts';
import { members } from '../../clearing/datasets.ts';
import { houseOn } from '../../clearing/payments/house.ts';
import type { ListedMarket } from '../../clearing/scenarios/desk-rules.ts';
import type { Attachment } from '../../core/attachment.ts';
import { groupBy } from '../../core/collections.ts';
import { eachDay, monthRange } from '../../core/day.ts';
import { safeName } from '../../core/digest.ts';
import { type Block, count, list, paragraph as plain } from '../../core/document.ts';
import { inForce } from '../../core/facts.ts';
import { decimal } from '../../core/money.ts';
import { Parameters } from '../../core/parameters.ts';
import { epochMs, inZone } from '../../core/time.ts';
import { STATEMENT_LETTER } from '../../jobs/close/effect.ts';
import type { Press } from '../../jobs/close/issue.ts';
import type { ClosedPeriod, Register } from '../../jobs/close/log.ts';
import { storedRun } from '../../jobs/close/month-books.ts';
import { booksOf } from '../../jobs/close/stored-books.ts';
import { catalogAt } from '../../jobs/ingest/catalog.ts';
import { bookAt } from '../../jobs/run/book.ts';
import { loadOutline } from '../../jobs/run/load-facts.ts';
import { loginArea } from '../../jobs/run/login-area.ts';
import { referenceOf } from '../../jobs/send/outbox.ts';
import { signature } from '../../ledger/letters/for-members.ts';
import type { Letter } from '../../mail/letter.ts';
import { wordLetter } from '../../mail/word-letter.ts';
import { blocksPage } from '../../reports/blocks-page.ts';
import { bankBlocks, journalFiles } from '../../reports/closing/journal-files.ts';
import { daysOf, type OwnPeriod, statementDrafts, summaryOf } from '../../reports/closing/statement.ts';
import { statementSheet } from '../../reports/closing/statement-sheet.ts';
import { workbookOf } from '../../reports/closing/workbook.ts';
import { blocksPdf } from '../../reports/pdf/document.ts';
import type { Store } from '../../storage/ports.ts';
import { heading, paragraph, say } from '../../wording/draft.ts';
import type { Voice } from '../../wording/voice.ts';
import { voicesOf } from '../../wording/voices.ts';
import { activityOf } from './activity.ts';
import { committeeBlocks } from './committee.ts';
import { disclosuresOf } from './disclosures.ts';
import { riskOf } from './risk.ts';

const [PDF, WORKBOOK] = ['application/pdf', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'];

const binary = (name: string, contentType: string, bytes: Uint8Array): Attachment => ({
  ...{ name, contentType, encoding: 'base64' },
  content: Buffer.from(bytes).toString('base64'),
});

/** The English follows a translation that the house has not checked. */
async function statementFiles(voice: Voice, house: string, stem: string, own: OwnPeriod): Promise<Attachment[]> {
  const [title, drafts] = [say('statement-title', { period: own.period.name }), statementDrafts(own)];
  const unchecked = paragraph(say('letter-unchecked'), 'quiet');
  const blocks: Block[] = voice.original
    ? [...voice.blocks([unchecked, ...drafts]), ...voice.original.blocks([heading(title), unchecked, ...drafts])]
    : voice.blocks(drafts);
  const paper = { title: voice.text(title), from: house, date: own.period.to, language: voice.language, blocks };
  const page = blocksPage(paper.title, [plain(house, 'quiet'), ...blocks], voice.language);
  return [
    binary(`${stem}.pdf`, PDF, await blocksPdf(paper)),
    statementSheet(`${stem}.csv`, own),
    { name: `${stem}.html`, contentType: 'text/html; charset=utf-8', content: page },
  ];
}

/** Makes a closed period's papers from its books and from the run that it was closed on. It brings the PDF library. */
export async function pressFor(
  store: Store,
  market: ListedMarket,
  register: Register,
  closed: ClosedPeriod,
): Promise<Press> {
  const [period, address] = [periodOf(closed.period), await loginArea(store)];
  const [run, books] = [await storedRun(store, market.name, closed.run), await booksOf(store, register, period.name)];
  const { facts } = await loadOutline(store.blobs, market, await catalogAt(store, run.entry.inputs.catalog));
  const { today } = run.entry.inputs;
  // A member that has been absorbed is on no roster, and is still owed its statement.
  const known = new Map([
    ...facts.all(members).map((row) => [row.member, row] as const),
    ...inForce(facts.all(members), today, ({ member }) => member),
  ]);
  const voices = await voicesOf(market, facts, [...known.values()]);
  const house = houseOn(facts, today);
  const from = house ? `${house.name} · ${market.title}` : market.title;
  const activity = await activityOf(store, { market, facts }, run, period, books.lines);
  const calls = groupBy(activity.calls, ({ member }) => member);
  const fundDues = groupBy(activity.outstanding.fundDues, ({ member }) => member);
  const owedBack = groupBy(activity.outstanding.owedBack, ({ member }) => member);
  const statements = new Map(statementsOf(books).map((one) => [one.member, one]));
  const rates = books.months.flatMap((one) =>
    eachDay(monthRange(one.month)).map((day) => ({ day, parameters: new Parameters(one.rates, day) })),
  );
  const ratesOf = (pocket: PocketStatement) =>
    rates
      .map(({ day, parameters }) => ({ from: day, rate: parameters.text(cashInterestPct, pocket).value }))
      .filter(({ rate }, at, all) => rate !== all[at - 1]?.rate);
  const debts = groupBy(
    activity.outstanding.defaults
      .flatMap(({ id, member, account, owed, shares }) => [
        { id, member, amount: owed },
        // Where a fund has borne a share, what is owed for it is due to the fund.
        ...(account ? [] : shares).map((share) => ({ id, member: share.member, amount: share.owing })),
      ])
      .filter(({ amount }) => decimal(amount).gt(0)),
    ({ member }) => member,
  );
  const headOf = (kind: string, member: string | null) => ({
    ...{ kind, from: market.title, date: inZone(epochMs(closed.at), market.timeZone) },
    reference: referenceOf(market.name, period.to, [kind, period.name, member]),
  });

  return {
    members: [...statements.keys()],
    async statementOf(member) {
      const row = known.get(member);
      const own = {
        member,
        pockets: [],
        ...statements.get(member),
        period,
        ratesOf,
        name: row?.name ?? member,
        calls: calls.get(member) ?? [],
        debts: debts.get(member) ?? [],
        fundDues: fundDues.get(member) ?? [],
        owedBack: owedBack.get(member) ?? [],
      };
      const voice = voices(row ?? {});
      const files = await statementFiles(voice, from, `${safeName(member)}-${period.name}`, own);
      const letter = (attachments: string): Letter => {
        const head = { ...headOf(STATEMENT_LETTER, member), attachments };
        const lost = plain(
          `This statement is for ${member}, which is in no members file, so it has no address.`,
          'alert',
        );
        if (!row)
          return {
            ...head,
            to: 'operator',
            subject: `Not delivered to ${member}: its statement for ${period.name}`,
            blocks: [lost],
          };
        return wordLetter(voice, {
          ...{ ...head, to: { member, name: row.name, addresses: row.email.split(', ') } },
          subject: say('statement-subject', { period: period.name }),
          blocks: [paragraph(say('statement-lead', daysOf(period))), ...summaryOf(own)],
          closing: signature(market.title, house, address),
        });
      };
      return { files, letter };
    },
    async housePapers() {
      const source = {
        store,
        market,
        revision: run.revision,
        key: run.entry.book,
        book: await bookAt(store.blobs, run.entry.book),
      };
      const context = contextFor(market, facts, period.to);
      const report = { period, books, context, ...activity, ...(await riskOf(source, run, period)) };
      const title = `Report to the risk committee for ${period.name}`;
      const files = [
        ...journalFiles(market, period, books),
        binary(
          'committee.pdf',
          PDF,
          await blocksPdf({ title, from, date: period.to, blocks: committeeBlocks(report) }),
        ),
        binary('disclosures.xlsx', WORKBOOK, await workbookOf(`Disclosures ${period.name}`, disclosuresOf(report))),
      ];
      const blocks = [
        plain(
          `${period.name} was closed by ${closed.by ?? 'the schedule'}, with ${count(statements.size, 'statement')} for members.`,
        ),
        ...bankBlocks(books.bank),
        plain(
          `These are on the desk under "Close a period", or from: ballast close --market ${market.name} --period ${period.name} --out DIR`,
        ),
        list(files.map(({ name }) => name)),
      ];
      return {
        files,
        letter: { ...headOf('period-closed', null), to: 'operator', subject: `${period.name} is closed`, blocks },
      };
    },
  };
}
