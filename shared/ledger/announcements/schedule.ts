import { parameterRows } from '../../clearing/datasets.ts';
import type { Context } from '../../clearing/market.ts';
import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import { addDays, type Day, laterOf } from '../../core/day.ts';
import { decimal } from '../../core/money.ts';
import { type Override, type Parameter, Parameters, type Scope, termsOf } from '../../core/parameters.ts';

/** One day on which a parameter takes another value for a member. Undefined is a parameter that is not set. */
export interface Turn {
  readonly parameter: Parameter;
  /** Left out where it is the same for all of the member's accounts. */
  readonly account?: string;
  readonly day: Day;
  readonly was: string | undefined;
  readonly value: string | undefined;
  readonly row: Override | undefined;
}

export interface Amendments {
  readonly added: readonly Turn[];
  /** They were announced, and will not take place as announced. */
  readonly dropped: readonly Turn[];
}

// Each day is a calculation of its own.
export const MOST_DAYS_TRIED = 5;

/** Whether a row has yet to begin or to end. */
export const hasDaysAfter = (rows: readonly Override[], date: Day): boolean =>
  rows.some(({ from, until }) => from > date || (until !== undefined && until >= date));

/** The day whose figures show a change: its own, or today if that has passed. */
export const countsOn = ({ day }: Turn, date: Day): Day => laterOf(day, date);

/** The rows that only one of two lists has. */
export function differing(a: readonly Override[], b: readonly Override[]): Override[] {
  const [inA, inB] = [new Set(a.map(termsOf)), new Set(b.map(termsOf))];
  return [...a.filter((row) => !inB.has(termsOf(row))), ...b.filter((row) => !inA.has(termsOf(row)))];
}

export const inForceOn = (rows: readonly Override[], day: Day): Override[] =>
  rows.filter(({ from, until = day }) => from <= day && day <= until);

/** Rows by which `date` has the values of another day, so that its positions can be tried under them. */
export function asOn(rows: readonly Override[], day: Day, date: Day): Override[] {
  return sortBy(rows, ({ from }) => from).flatMap((row): Override | [] => {
    const { from, until } = row;
    if (from > day) return [];
    if (until && until < day) return until < date ? row : from < date ? { ...row, until: addDays(date, -1) } : [];
    return { ...row, from: from < date ? from : date, until: until && until < date ? date : until };
  });
}

const isSame = ({ type }: Parameter, a: string | undefined, b: string | undefined): boolean =>
  a === b || (type.kind === 'decimal' && a !== undefined && b !== undefined && decimal(a).eq(b));

/** One parameter's rows, as they reach one account. */
class Schedule {
  readonly #parameter: Parameter;
  readonly #rows: readonly Override[];
  readonly #scope: Scope;

  constructor(parameter: Parameter, rows: readonly Override[], scope: Scope) {
    this.#parameter = parameter;
    this.#rows = rows;
    this.#scope = scope;
  }

  #on(day: Day) {
    return new Parameters(this.#rows, day).find(this.#parameter, this.#scope);
  }

  /** How a day differs from what another schedule has on another day. */
  turnFrom(earlier: Schedule, then: Day, day: Day): Turn[] {
    const [was, now] = [earlier.#on(then)?.value, this.#on(day)];
    const parameter = this.#parameter;
    if (isSame(parameter, was, now?.value)) return [];
    // A row that is dated back holds from its own day. One that only holds again, since another has gone, does not.
    const row = now?.override;
    const hasBegun = row && (row.from > then || !earlier.#rows.some((one) => termsOf(one) === termsOf(row)));
    return [{ parameter, day: hasBegun ? row.from : day, was, value: now?.value, row }];
  }

  turnsAfter(date: Day): Turn[] {
    const days = this.#rows.flatMap(({ from, until }) => (until ? [from, addDays(until, 1)] : from));
    return distinct(days.filter((day) => day > date))
      .sort()
      .flatMap((day) => this.turnFrom(this, addDays(day, -1), day));
  }
}

const targetOf = (name: string, { member, account }: Scope): string =>
  JSON.stringify(account ? [name, 'account', account] : [name, member]);

/** Sets two lists of rows against each other, for the parameters that `changed` names and members are told of. */
export function comparing(
  { market, roster, date }: Context,
  before: readonly Override[],
  after: readonly Override[],
  changed: readonly Override[],
) {
  const names = new Set(changed.map(({ name }) => name));
  const parameters = market.parameters.filter(({ name, notice }) => names.has(name) && notice !== 'none');
  const [known, filed] = [before, after].map((rows) => groupBy(rows, (row) => targetOf(row.name, row)));
  const schedules = (parameter: Parameter, scope: Scope): [known: Schedule, filed: Schedule] => {
    const targets = distinct([{}, { member: scope.member }, scope].map((one) => targetOf(parameter.name, one)));
    const of = (rows: typeof known) =>
      new Schedule(
        parameter,
        targets.flatMap((one) => rows?.get(one) ?? []),
        scope,
      );
    return [of(known), of(filed)];
  };

  function amendmentsFor(scope: Scope): Amendments {
    const each = parameters.map((parameter) => {
      const [old, now] = schedules(parameter, scope);
      const [promised, coming] = [old.turnsAfter(date), now.turnsAfter(date)];
      const beyond = (turns: readonly Turn[], others: readonly Turn[]): Turn[] =>
        turns.filter(({ day, value }) => !others.some((one) => one.day === day && isSame(parameter, one.value, value)));
      return {
        added: [...now.turnFrom(old, date, date), ...beyond(coming, promised)],
        dropped: beyond(promised, coming),
      };
    });
    return { added: each.flatMap(({ added }) => added), dropped: each.flatMap(({ dropped }) => dropped) };
  }

  return {
    /** What a member has yet to hear: how its values from today on differ from those that it knows. */
    amendmentsOf(member: string): Amendments {
      const accounts = roster.accountsOf(member);
      const scopes: readonly Scope[] = accounts.length > 0 ? accounts : [{ member }];
      const each = scopes.map((scope) => ({ account: scope.account ?? undefined, ...amendmentsFor(scope) }));
      const merged = (which: keyof Amendments): Turn[] => {
        const all = each.flatMap(({ account, [which]: turns }) => turns.map((turn) => ({ ...turn, account })));
        const alike = groupBy(all, ({ parameter, day, was, value }) =>
          JSON.stringify([parameter.name, day, was, value]),
        );
        return sortBy(
          [...alike.values()].flatMap((same) =>
            same[0] && same.length === scopes.length ? { ...same[0], account: undefined } : same,
          ),
          ({ day }) => day,
        );
      };
      return { added: merged('added'), dropped: merged('dropped') };
    },

    /** What has taken effect for a holder since an earlier day. */
    turnsSince(then: Day, { member, account }: Scope): Turn[] {
      const scopes: readonly Scope[] = account
        ? [{ member, account }]
        : [{ member }, ...roster.accountsOf(member ?? '')];
      const turns = scopes.flatMap((scope) =>
        parameters.flatMap((parameter) => {
          const [old, now] = schedules(parameter, scope);
          return now.turnFrom(old, then, date);
        }),
      );
      return [...new Map(turns.map((turn) => [`${turn.parameter.name} ${turn.value}`, turn])).values()];
    },
  };
}

/** For each member, the days ahead on which a parameter that it is told of takes another value. */
export function changesAhead(context: Context): (member: string) => Day[] {
  const rows = context.facts.all(parameterRows);
  const ahead = rows.filter((row) => hasDaysAfter([row], context.date));
  if (ahead.length === 0) return () => [];
  const { amendmentsOf } = comparing(context, [], rows, ahead);
  return (member) => distinct(amendmentsOf(member).added.flatMap(({ day }) => (day > context.date ? day : [])));
}
