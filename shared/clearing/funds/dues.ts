import { fingerprint } from '../../core/digest.ts';
import { type Block, numeric, table } from '../../core/document.ts';
import { formatMoney, money } from '../../core/money.ts';
import { formatMoment, hasPassed, type Moment, momentAt } from '../../core/time.ts';
import { type Change, change } from '../commitments/commitments.ts';
import { horizonOf } from '../commitments/horizon.ts';
import { totalOf } from '../commitments/parts.ts';
import { callTime } from '../cover/deadlines.ts';
import { isInDefault } from '../defaults/standing.ts';
import type { Findings } from '../findings.ts';
import type { Context } from '../market.ts';
import type { Proceeding } from '../members/membership.ts';
import { concerns } from '../missing/gaps.ts';
import { isUnsent } from '../notices/held.ts';
import { referenceFor } from '../payments/references.ts';
import { SHARE } from './commitments.ts';
import { type DueNews, dueLetter, overdueAlert, topicOf } from './dues-letters.ts';
import {
  type DuePart,
  type Dues,
  FUND_DUE,
  type FundDue,
  joined,
  type Position,
  partsAfter,
  scheduleOf,
} from './dues-terms.ts';
import { positionsOf } from './positions.ts';
import type { FundRules } from './rules.ts';
import { standingFund } from './setting.ts';

const NOTHING: Position = { share: '0.00', held: '0.00', debited: '0.00', lost: '0.00', returned: '0.00' };

function newDeadline({ calendar, parameters, market, today }: Context, fund: FundRules, member: string): Moment {
  const day = calendar.addWorkingDays(today, parameters.integer(fund.parameters.dueDays, { member }).value);
  return momentAt(day, parameters.text(callTime, { member }).value, market.timeZone);
}

/** Nobody is bound by a letter that stayed behind. */
function asDelivered(context: Context, member: string): Dues | undefined {
  const known = context.commitments.get(FUND_DUE, member)?.terms;
  if (!known || !isUnsent(context, topicOf(member))) return known;
  const last = known.parts
    .flatMap(({ askedOn }) => askedOn ?? [])
    .sort()
    .at(-1);
  const went = ({ askedOn }: DuePart): boolean => context.ledger.unsent !== 'all' && askedOn !== last;
  return { ...known, parts: known.parts.map((part) => (went(part) ? part : { amount: part.amount, due: part.due })) };
}

/** The one comparison with the last letter. Undefined if that still says it all. */
function newsOf({ calendar, today }: Context, { parts, told }: Dues, isInDoubt: boolean): DueNews | undefined {
  const [first] = parts;
  if (!first) return told && 'met';
  const isLate = !isInDoubt && parts.some(({ isOverdue }) => isOverdue);
  const isChanged = fingerprint(scheduleOf(parts)) !== fingerprint(told?.schedule ?? []);
  const isUnasked = parts.some(({ askedOn }) => !askedOn);
  if (isLate) {
    const isChased = told?.stage === 'overdue' && (told.on >= today || !calendar.isWorkingDay(today));
    return isChased && !isChanged && !isUnasked ? undefined : 'overdue';
  }
  if (!told) return 'opened';
  if (isUnasked || totalOf(parts).gt(totalOf(told.schedule))) return 'increased';
  if (isChanged) return 'reduced';
  const isNear = !isInDoubt && calendar.addWorkingDays(today, 1) >= first.due.slice(0, 10);
  return isNear && told.stage !== 'reminded' && told.on < today ? 'reminded' : undefined;
}

function moveOn(run: Proceeding, fund: FundRules, member: string, position: Position): Change[] {
  const { context } = run;
  const { today, gaps } = context;
  const holder = { member, account: null };
  const [stored, known] = [context.commitments.get(FUND_DUE, member)?.terms, asDelivered(context, member)];
  const { parts, met } = partsAfter(known, position, newDeadline(context, fund, member));
  // A leaver still owes what it was asked for. Nothing new is asked of it, only to be paid back.
  const moved = { met, parts: context.roster.left.has(member) ? parts.filter(({ askedOn }) => askedOn) : parts };
  if (!known && moved.parts.length === 0) return [];
  // A file that is missing or rejected for the whole market may be the one with the payment.
  const isInDoubt = concerns(
    gaps.filter(({ money, holders }) => money || !holders),
    holder,
  );
  // As with a call, nothing is taken off on the strength of data that is in doubt.
  const isFrozen = known && concerns(gaps, holder) && totalOf(moved.parts).lt(totalOf(known.parts));
  const judged = (part: DuePart): DuePart =>
    part.askedOn && !isInDoubt && hasPassed(context, part.due) ? { ...part, isOverdue: true } : part;
  let terms: Dues = isFrozen
    ? known
    : {
        ...known,
        position,
        met: moved.met.filter(({ due }) => due >= horizonOf(context)),
        parts: moved.parts.map(judged),
      };
  const news = !isFrozen && run.isMailed(holder) ? newsOf(context, terms, isInDoubt) : undefined;
  const letters = news
    ? [dueLetter(run, member, news, terms, known?.told?.position ?? known?.position ?? position)]
    : [];
  if (news) {
    const stage = news === 'reduced' ? 'opened' : news;
    const told = news === 'met' ? undefined : { on: today, stage, schedule: scheduleOf(terms.parts), position };
    terms = { ...terms, told, parts: joined(terms.parts.map((part) => ({ ...part, askedOn: part.askedOn ?? today }))) };
  }
  if (fingerprint(terms) === fingerprint(stored)) return [];
  const { share, held } = terms.position;
  const cause = `It holds ${formatMoney(held)} of its share of ${formatMoney(share)}.`;
  const amount = money(totalOf(terms.parts));
  return [change(FUND_DUE, { id: member, holder, terms, event: news ?? 'counted', cause, amount, letters })];
}

/** The claim of the default is what its member is asked for. What it lacks of its share is due anew once that has ended. */
function stopChasing({ commitments }: Context, member: string): Change[] {
  const known = commitments.get(FUND_DUE, member);
  const cause = 'The member is in default.';
  return known ? [change(FUND_DUE, { id: member, holder: known.holder, terms: undefined, event: 'ended', cause })] : [];
}

function publish({ market }: Context, member: string, { parts, told }: Dues): FundDue[] {
  const [first] = parts;
  if (!first) return [];
  const late = parts.filter(({ isOverdue }) => isOverdue);
  const stage = late.length > 0 ? 'overdue' : told && told.stage !== 'overdue' ? told.stage : 'opened';
  return [
    {
      ...{ member, amount: money(totalOf(parts)), due: first.due, stage, overdue: money(totalOf(late)) },
      paymentReference: referenceFor(market.name, { purpose: 'fund', id: member }),
      parts: parts.map(({ amount, due, askedOn, isOverdue }) => ({
        ...{ amount, due },
        state: isOverdue ? 'overdue' : askedOn ? 'due' : 'held',
      })),
    },
  ];
}

const duesTable = (dues: readonly FundDue[]): Block =>
  table(
    ['Member', numeric('Amount (EUR)'), 'Due', 'State'],
    dues.flatMap(({ member, parts }) =>
      parts.map(({ amount, due, state }) =>
        state === 'held' ? [member, amount, '', 'not asked for yet'] : [member, amount, formatMoment(due), state],
      ),
    ),
  );

/** Asks each member for what it lacks of its share, and chases it as a call is chased. */
export function followDues(run: Proceeding): Findings<{ fundDues: FundDue[] }> {
  const { context, rules } = run;
  const { commitments, roster } = context;
  const { fund } = rules;
  if (!fund) return { sections: { fundDues: [] } };
  // Shares that rest on no data have been told to nobody.
  const positionOf = standingFund(context)?.status === 'no-history' ? undefined : positionsOf(context);
  const members = new Set(
    [...commitments.of(FUND_DUE), ...(positionOf ? commitments.of(SHARE) : [])].map(({ id }) => id),
  );
  const changes = [...members].sort().flatMap((member) => {
    if (isInDefault(context, member)) return stopChasing(context, member);
    const position = positionOf?.(member) ?? NOTHING;
    return moveOn(run, fund, member, roster.members.has(member) ? position : { ...position, share: NOTHING.share });
  });
  const fundDues = commitments
    .after(changes)
    .of(FUND_DUE)
    .flatMap(({ id, terms }) => publish(context, id, terms));
  const title = 'Due to the default fund';
  return {
    changes,
    sections: { fundDues },
    notices: fundDues.filter(({ stage }) => stage === 'overdue').map(overdueAlert),
    exhibits: [
      ...(fundDues.length > 0 ? [{ title, blocks: [duesTable(fundDues)] }] : []),
      ...fundDues.map((one) => ({ title, member: one.member, blocks: [duesTable([one])] })),
    ],
  };
}
