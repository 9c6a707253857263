import type { Day } from '../../core/day.ts';
import { latest } from '../../core/days.ts';
import { paragraph } from '../../core/document.ts';
import { decimal, formatMoney, money, sum, ZERO } from '../../core/money.ts';
import { type Change, change, type Kind } from '../commitments/commitments.ts';
import { totalOf } from '../commitments/parts.ts';
import { ARREARS, arrearsOf } from '../defaults/arrears.ts';
import type { Findings } from '../findings.ts';
import { FUND_DUE } from '../funds/dues-terms.ts';
import { balancesHeld } from '../funds/fund.ts';
import { settingAfter } from '../funds/schedule.ts';
import type { BankDemand } from '../guarantees/demand.ts';
import { concerns } from '../missing/gaps.ts';
import type { Notice } from '../notices/notice.ts';
import { checklistTable, type ExitStage, type Leaver } from './checklist.ts';
import { holderOfItem, itemsHeld } from './holdings.ts';
import { exitLetter } from './leaving-letters.ts';
import type { Proceeding } from './membership.ts';
import { type OwedBack, owedBackTable, owedOf } from './owed.ts';

interface Exit {
  readonly leftOn: Day;
  readonly stage: ExitStage;
  /** The day on which it reached that stage. */
  readonly since: Day;
}

export const EXIT: Kind<Exit> = { name: 'exit' };

interface Leaving extends Proceeding {
  readonly demands: readonly BankDemand[];
}

const DOUBT = 'Its data is missing or under review';

/** A leaver's margin runs off by the usual rule, since positions that it has taken can still bring a debt. */
function debtsOf(run: Leaving, member: string): Leaver['steps'] {
  const { context, cover, calls, currency } = run;
  const arrears = arrearsOf(run.context, member);
  const called = totalOf(calls.get(member) ?? []);
  const due = totalOf(context.commitments.get(FUND_DUE, member)?.terms.parts ?? []);
  const debts = [
    ...(arrears ? [ARREARS[arrears]] : []),
    ...(called.gt(0) ? [`${formatMoney(called, currency)} is called`] : []),
    ...run.demands.flatMap((one) =>
      one.member === member && one.stage !== 'paid' ? `the demand under ${one.guarantee} is unpaid` : [],
    ),
    ...(due.gt(0) ? [`${formatMoney(due)} is due to the fund`] : []),
  ];
  const margin = sum((cover.get(member) ?? []).flatMap(({ required }) => (decimal(required).gt(0) ? required : [])));
  return [
    {
      ...{ step: 'debts', title: 'Nothing owed', done: debts.length === 0 },
      detail: debts.join('; ').replace(/^./, (first) => first.toUpperCase()) || 'No call, due or settlement is open',
    },
    {
      ...{ step: 'margin', title: 'Margin run off', done: margin.isZero() },
      detail: margin.isZero() ? 'Nothing is required' : `${formatMoney(margin, currency)} is still required`,
    },
  ];
}

function heldOf(run: Leaving, member: string, { leftOn, stage, since }: Exit): OwedBack[] {
  const { context, rules } = run;
  const isFree = stage !== 'owing';
  const next = context.calendar.addWorkingDays(since, 1);
  const waits = isFree && concerns(context.gaps, { member, account: null }) ? DOUBT : undefined;
  const collateral = itemsHeld(run, (row) => holderOfItem(run, row)?.member === member)
    .filter(({ amount, row }) => decimal(amount).gt(0) || row.kind === 'gas')
    .map((item) => ({ ...owedOf(item, 'exit', isFree && !rules.terminations ? next : null), waits }));
  const balance = (rules.fund && balancesHeld(context)?.get(member)) ?? ZERO;
  if (!rules.fund || balance.lte(0)) return collateral;
  const returnOn = isFree ? latest(settingAfter(context, rules.fund, leftOn), next) : null;
  const fund = { member, account: null, what: 'fund', item: null, amount: money(balance), currency: 'EUR' } as const;
  return [...collateral, { ...fund, why: 'exit', returnOn, waits }];
}

function leaverOf(run: Leaving, member: string, exit: Exit): Leaver {
  const held = heldOf(run, member, exit);
  const returned = (step: 'collateral' | 'fund', title: string) => {
    const own = held.filter(({ what }) => (what === 'fund') === (step === 'fund'));
    const detail = own.map(({ item, amount, currency }) => [item, formatMoney(amount, currency)].join(' ').trim());
    return {
      step,
      title,
      done: own.length === 0,
      detail: own.length > 0 ? `Held: ${detail.join(', ')}` : 'None is held',
    };
  };
  return {
    ...{ member, leftOn: exit.leftOn, stage: exit.stage, held },
    steps: [
      { step: 'exit', title: 'Exit recorded', done: true, detail: `From ${exit.leftOn}` },
      ...debtsOf(run, member),
      returned('collateral', 'Collateral returned'),
      ...(run.rules.fund ? [returned('fund', 'Fund balance returned')] : []),
    ],
  };
}

function forOperator({ member, stage, held, steps }: Leaver): Notice {
  const [subject, text] = {
    owing: ['is leaving: return nothing yet', 'Its collateral and its fund balance stay until it owes nothing.'],
    returning: [
      'is leaving, and owes nothing',
      'This is owed back. It stays listed until the files show that it has left.',
    ],
    left: ['has left', 'It owes nothing, and everything has been returned.'],
    withdrawn: ['is not leaving', 'Its exit is no longer on file. Return nothing on account of it.'],
  }[stage];
  const detail = stage === 'returning' ? [owedBackTable(held)] : stage === 'owing' ? [checklistTable(steps)] : [];
  return {
    ...{ kind: 'member-leaving', key: member, to: 'operator', subject: `${member} ${subject}` },
    blocks: [paragraph(`${member} ${subject}. ${text}`), ...detail],
  };
}

function nextStage(run: Leaving, member: string, leftOn: Day | undefined, known: Exit | undefined) {
  const { gaps, today } = run.context;
  // What is missing may be a debt, or the very row of the exit.
  if (concerns(gaps, { member, account: null })) return known?.stage ?? 'owing';
  if (!leftOn) return 'withdrawn';
  if (debtsOf(run, member).some(({ done }) => !done)) return 'owing';
  return heldOf(run, member, { leftOn, stage: 'returning', since: today }).length > 0 ? 'returning' : 'left';
}

function moveOn(run: Leaving, member: string, leftOn: Day | undefined, isFirst: boolean): Change[] {
  const { commitments, today } = run.context;
  const known = commitments.get(EXIT, member)?.terms;
  const stage = nextStage(run, member, leftOn, known);
  const day = leftOn ?? known?.leftOn ?? today;
  if (stage === known?.stage && day === known.leftOn) return [];
  const terms = { leftOn: day, stage, since: today };
  const leaver = leaverOf(run, member, terms);
  // A termination has a letter of its own, and what was over before anyone looked is no news.
  const isKnown = run.rules.terminations
    ? isFirst || stage === 'withdrawn' || (!known && stage === 'owing')
    : isFirst && stage === 'left';
  const isOver = stage === 'left' || stage === 'withdrawn';
  const letters = isKnown ? [] : [exitLetter(leaver), forOperator(leaver)];
  return [
    change(EXIT, {
      ...{ id: member, holder: { member, account: null }, event: stage, cause: `Its exit is of ${day}.` },
      terms: stage === 'withdrawn' ? undefined : terms,
      // Each takes the place of one that has yet to go. From history that is filled in, only an unfinished exit is news.
      letters: letters.map((letter) => ({ ...letter, updatesHeld: true, ...(!isOver && { newsUntil: '9999-12-31' }) })),
    }),
  ];
}

/** Follows each leaver until everything has been returned. */
export function followLeavers(
  given: Proceeding,
  demands: readonly BankDemand[],
  isFirst: boolean,
): Findings<{ leaving: Leaver[] }> {
  const run = { ...given, demands };
  const { context, rules } = run;
  const left = rules.terminations?.(context) ?? context.roster.left;
  const members = new Set([...left.keys(), ...context.commitments.of(EXIT).map(({ id }) => id)]);
  const changes = [...members].sort().flatMap((member) => moveOn(run, member, left.get(member), isFirst));
  const leaving = context.commitments
    .after(changes)
    .of(EXIT)
    .filter(({ terms }) => terms.stage !== 'left' || terms.since >= context.today)
    .map(({ id, terms }) => leaverOf(run, id, terms));
  return {
    changes,
    sections: { leaving },
    exhibits: leaving.flatMap(({ member, steps }) => [
      { title: `${member} is leaving`, blocks: [checklistTable(steps)] },
      { title: 'Leaving', member, blocks: [checklistTable(steps)] },
    ]),
  };
}
