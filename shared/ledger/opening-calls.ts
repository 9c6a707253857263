import { callKey, isOpen } from '../clearing/commitments/call.ts';
import type { LedgerEvent } from '../clearing/commitments/commitments.ts';
import { horizonOf } from '../clearing/commitments/horizon.ts';
import type { Journal, Line } from '../clearing/commitments/journal.ts';
import type { Ledger, OpeningCall } from '../clearing/commitments/ledger.ts';
import { statedDeadline } from '../clearing/cover/deadlines.ts';
import type { Requirement } from '../clearing/cover/requirement.ts';
import { type Context, coverOf } from '../clearing/market.ts';
import { holderOf } from '../clearing/members/holder.ts';
import { openingCalls } from '../clearing/opening-calls.ts';
import { distinct, groupBy, sortBy } from '../core/collections.ts';
import type { Fact } from '../core/dataset.ts';
import type { Day } from '../core/day.ts';
import { fingerprint } from '../core/digest.ts';
import { type Currency, convert, decimal, formatMoney, max, money } from '../core/money.ts';
import { epochMs, formatMoment } from '../core/time.ts';
import { callIds } from './calls.ts';
import { usualFor } from './exposures.ts';
import { type Opened, openedWith, withOpening, withoutOpening } from './opening-step.ts';

type Row = Fact<typeof openingCalls>;

export interface Move {
  /** The first day on which the market mailed its members, once it has. */
  readonly liveFrom: Day | undefined;
  /** The run fills in history. */
  readonly isHistory: boolean;
}

export interface MovedIn extends Pick<Ledger, 'journals' | 'openingCalls'> {
  readonly events: readonly LedgerEvent[];
  readonly warnings: readonly string[];
}

const keyOf = ({ account, member = '', pool }: Row): string =>
  callKey({ member, account: account ?? null, pool: pool === 'spot' ? undefined : pool });

const digestOf = (rows: readonly Row[]): string =>
  fingerprint(rows.map(({ due, amount, currency = 'EUR' }) => `${due} ${money(amount)} ${currency}`).sort());

function linesOf(context: Context, holder: Requirement, rows: readonly Row[], to: Currency): Line[] {
  const usualTime = usualFor(context, holder).due.slice(11, 16);
  const lines = rows.map(({ due, amount, currency = 'EUR' }) => ({
    due: statedDeadline(context, due, usualTime),
    amount: money(convert(amount, currency, to)),
  }));
  return sortBy(lines, ({ due }) => epochMs(due));
}

/**
 * Brings the journals into line with the `opening-calls` files. Undefined if they are. Until the market is live, a
 * holder's rows are true of the day on which they come. From then on a change is a correction of that same day.
 */
export function moveIn(context: Context, { liveFrom, isHistory }: Move): MovedIn | undefined {
  const { market, ledger, facts, today } = context;
  const filed = groupBy(
    facts.all(openingCalls).filter(({ amount }) => decimal(money(amount)).gt(0)),
    keyOf,
  );
  const taken = new Map(ledger.openingCalls?.map((one) => [one.key, one]));
  const changed = distinct([...filed.keys(), ...taken.keys()]).filter(
    (key) => digestOf(filed.get(key) ?? []) !== (taken.get(key)?.digest ?? digestOf([])),
  );
  if (changed.length === 0) return undefined;

  const assessment = market.assess(context);
  const cover = coverOf(assessment);
  const journals = new Map(ledger.journals.map((journal) => [callKey(journal.call), journal]));
  const newId = callIds(context);
  const [events, warnings]: [LedgerEvent[], string[]] = [[], []];
  for (const key of changed.sort()) {
    const [rows = [], was, journal, holder] = [filed.get(key), taken.get(key), journals.get(key), cover.get(key)];
    const on = liveFrom ? (was?.on ?? liveFrom) : today;
    const name = key.replace('\n', ', ');
    const take = (id: string): unknown => taken.set(key, { key, id, on, digest: digestOf(rows) } satisfies OpeningCall);
    if (on < horizonOf(context)) {
      warnings.push(
        `The opening call of ${name} is of ${on}, which lookBackDays does not reach. It changes no deadline.`,
      );
      take(was?.id ?? '');
    } else if (was && rows.length === 0) {
      if (journal) journals.set(key, withoutOpening(journal, was.on));
      warnings.push(
        `The opening call of ${name} has been taken out. What is short is called with a deadline of its own.`,
      );
      take(was.id);
    } else if (!holder) {
      warnings.push(`The opening call of ${name} waits, because the market has no figures for ${name}.`);
    } else {
      const lines = linesOf(context, holder, rows, assessment.currency);
      // History can begin long before the call was made.
      if (isHistory && lines.every(({ due }) => epochMs(due) > epochMs(usualFor(context, holder).due))) continue;
      const id = (was?.on === on && was.id) || idIn(journal, on) || newId(holder);
      const opened = openedWith(context, holder, assessment.currency, { id, on, lines });
      journals.set(key, withOpening(journal, holder, opened));
      events.push(eventOf(opened, was?.id === id));
      const late = `The opening call of ${name} is taken as it stood at the start of ${on}, the day of the move. What has been paid or has fallen since then is taken off.`;
      warnings.push(...(on === today ? differenceOf(opened, holder) : [late]));
      take(id);
    }
  }
  return { journals: [...journals.values()], openingCalls: [...taken.values()], events, warnings };
}

/** A call that we have made ourselves for the same debt keeps its id. */
function idIn(journal: Journal | undefined, on: Day): string | undefined {
  const asked = journal?.steps.find(({ today, asked }) => today >= on && asked?.letter)?.asked;
  return asked?.call ?? (journal && isOpen(journal.call) ? journal.call.id : undefined);
}

function eventOf({ call }: Opened, isCorrection: boolean): LedgerEvent {
  const { id, member, account, amount, currency, tranches } = call;
  const terms = tranches.map((part) => `${formatMoney(part.amount, currency)} by ${formatMoment(part.due)}`).join('; ');
  const about = { kind: 'call', id, holder: { member, account } };
  return isCorrection
    ? { ...about, event: 'noted', cause: `The call that was open before the move has been corrected to ${terms}.` }
    : { ...about, event: 'opened', amount, cause: `This call was sent before the move, and is taken over: ${terms}.` };
}

function differenceOf({ call, paid }: Opened, holder: Requirement): string[] {
  const shown = (amount: Parameters<typeof money>[0]): string => formatMoney(amount, call.currency);
  const more = decimal(holder.shortfall).minus(max(decimal(call.amount).minus(paid), 0));
  if (more.isZero()) return [];
  const since = decimal(paid).gt(0) ? `, ${shown(paid)} has been deposited today` : '';
  const outcome = more.gt(0)
    ? `The other ${shown(more)} is a new part, with a deadline of its own`
    : `${shown(more.neg())} is taken off the call, unless data is missing or under review`;
  return [
    `The opening call of ${holderOf(call)} is for ${shown(call.amount)}${since}, and the files give a shortfall of ${shown(holder.shortfall)}. ${outcome}.`,
  ];
}
