import type { Call, Part } from '../clearing/commitments/call.ts';
import type { Exposure } from '../clearing/commitments/exposure.ts';
import type { Journal, Line, Step } from '../clearing/commitments/journal.ts';
import { totalOf } from '../clearing/commitments/parts.ts';
import type { Requirement } from '../clearing/cover/requirement.ts';
import type { Context } from '../clearing/market.ts';
import { addDays, type Day } from '../core/day.ts';
import { type Currency, decimal, max, min, money, sum } from '../core/money.ts';
import { momentAt } from '../core/time.ts';
import { exposureOf } from './exposures.ts';

// An opening call is the first step of its holder's journal. The same fold runs on from it, so the six laws hold.

/** A call of the house's own, as it stood at the start of a day. */
export interface Opened {
  readonly call: Call;
  readonly step: Step;
  /** What has been deposited since. */
  readonly paid: string;
}

/** Figures that are short by just what was called: ours, less the deposits since. */
function exposureBefore(now: Exposure, lines: readonly Line[]): Exposure {
  const { member, currency, usual, deposits = [] } = now;
  const amount = totalOf(lines);
  const collateral = max(decimal(now.collateral).minus(totalOf(deposits)), 0);
  const cash = max(decimal(now.cash).minus(totalOf(deposits.filter(({ asCash }) => asCash))), 0);
  return {
    ...{ member, currency, usual, collateral: money(collateral), cash: money(cash) },
    required: money(collateral.plus(amount)),
    cashRequired: money(min(now.cashRequired, cash.plus(amount))),
    demands: [{ ...usual, amount: money(amount) }],
  };
}

export function openedWith(
  context: Context,
  row: Requirement,
  currency: Currency,
  { id, on, lines }: { readonly id: string; readonly on: Day; readonly lines: readonly Line[] },
): Opened {
  const now = exposureOf(context, row, currency, on);
  const exposure = exposureBefore(now, lines);
  const { basis } = exposure.usual;
  const parts = lines.map(
    (line, index): Part => ({ ...line, no: index + 1, basis, sent: true, aroseOn: on, call: id }),
  );
  const { member, account, pool } = row;
  const { required, cashRequired, cash } = exposure;
  const asOf = momentAt(on, '00:00', context.market.timeZone);
  return {
    paid: money(totalOf(now.deposits ?? [])),
    step: { date: addDays(on, -1), today: on, asOf, exposure, opening: { parts, posted: [] }, isOpeningCall: true },
    call: {
      ...{ id, member, account, pool, currency, required, cashRequired, openedOn: on, changedOn: on, stage: 'opened' },
      ...{ tranches: parts, amount: money(totalOf(parts)), due: parts[0]?.due ?? asOf },
      cashAmount: money(max(decimal(cashRequired).minus(cash), 0)),
    },
  };
}

/** The steps that follow from a day. What they took the member to know, with no letter of ours, rested on the old rows. */
const stepsFrom = ({ steps }: Journal, on: Day): Step[] =>
  steps
    .filter(({ today, isOpeningCall }) => today >= on && !isOpeningCall)
    .map((step) => (step.asked?.letter ? step : { ...step, asked: undefined }));

/** A journal that begins with an opening call. Until we have written, that call is all that the member has heard. */
export function withOpening(journal: Journal | undefined, row: Requirement, { call, step }: Opened): Journal {
  const told = { ...call, toldOn: step.today };
  if (!journal)
    return {
      steps: [step],
      call,
      told,
      held: money(sum(row.holdings.map(({ face }) => face))),
      letters: 0,
      untold: [],
    };
  const steps = [step, ...stepsFrom(journal, step.today)];
  if (journal.letters > 0) return { ...journal, steps };
  const isCorrection = journal.steps[0]?.isOpeningCall && journal.steps[0].today === step.today;
  return isCorrection ? { ...journal, steps, told } : { ...journal, steps, told, call, closed: undefined, untold: [] };
}

export function withoutOpening(journal: Journal, on: Day): Journal {
  if (!journal.steps[0]?.isOpeningCall) return journal;
  return { ...journal, steps: stepsFrom(journal, on), told: journal.letters > 0 ? journal.told : undefined };
}
