import type { Day } from '../../core/day.ts';
import { type Explained, type Explanation, figure } from '../../core/explanation.ts';
import { cents, type Decimal, max, percentOf, sum } from '../../core/money.ts';
import { type Override, type Parameter, Parameters, parameterType, type Setting } from '../../core/parameters.ts';
import type { Moment } from '../../core/time.ts';
import { parameterRows } from '../datasets.ts';
import type { Context } from '../market.ts';
import type { Account } from '../members/roster.ts';
import { callTime, statedDeadline } from './deadlines.ts';

/** The clearing house's right to raise margins at any time. */
export interface IncreaseRules {
  readonly article: string;
  readonly amount: Parameter;
  readonly percent: Parameter;
}

export function increaseRules(article: string, from: Day): IncreaseRules {
  const common = { article, values: [{ from, value: '0' }], notice: 'own' as const };
  return {
    article,
    amount: {
      ...common,
      name: 'extraordinaryIncrease',
      label: 'Extraordinary increase of each account concerned',
      type: parameterType.amount(),
    },
    percent: {
      ...common,
      name: 'extraordinaryIncreasePct',
      label: 'Extraordinary increase as a share of a positive margin',
      type: parameterType.amount('%'),
    },
  };
}

export interface Increase {
  readonly amount: Decimal;
  /** The row of the `parameters` dataset that orders it. */
  readonly order: Override;
  readonly explanation: Explanation;
}

export interface IncreasedMargin extends Explained<Decimal> {
  /** Before any increase. */
  readonly ordinary: Decimal;
  readonly increases: readonly Increase[];
}

/**
 * An order for a member stays on an account that leaves that member, until it ends or is lowered. A later rise does not
 * reach it, and a row for the account itself replaces it.
 */
function orderFor(
  { parameters, roster, facts, date }: Context,
  parameter: Parameter,
  scope: Account,
): Setting<Decimal> {
  const own = parameters.decimal(parameter, scope);
  if (own.override?.account) return own;
  return roster.formerHolders(scope.account).reduce((highest, { member, on }) => {
    const rows = facts.all(parameterRows).filter((row) => row.name === parameter.name && row.member === member);
    const left = rows.filter(({ from }) => from < on);
    const then = new Parameters(left, date).decimal(parameter, { member });
    const now = new Parameters(rows, date).decimal(parameter, { member });
    const carried = now.value.lt(then.value) ? now : then;
    return carried.value.gt(highest.value) ? carried : highest;
  }, own);
}

/** The increases in force for an account. The percentage is of the ordinary margin, never of the other increase. */
export function increasesOn(context: Context, rules: IncreaseRules, scope: Account, margin: Decimal): Increase[] {
  const increases: Increase[] = [];
  const percent = orderFor(context, rules.percent, scope);
  if (percent.override && percent.value.gt(0)) {
    const amount = percentOf(percent.value, max(margin, 0));
    const explanation = figure('Extraordinary increase', amount, 'EUR', { parts: [percent.explanation] });
    increases.push({ amount, order: percent.override, explanation });
  }
  const fixed = orderFor(context, rules.amount, scope);
  if (fixed.override && fixed.value.gt(0)) {
    const explanation = { ...fixed.explanation, ...figure('Extraordinary increase', fixed.value, 'EUR') };
    increases.push({ amount: fixed.value, order: fixed.override, explanation });
  }
  return increases;
}

export const totalWith = (margin: Decimal, increases: readonly Increase[]): Decimal =>
  margin.plus(sum(increases.map(({ amount }) => amount)));

export function increased(
  context: Context,
  rules: IncreaseRules,
  scope: Account,
  margin: Explained<Decimal>,
): IncreasedMargin {
  const increases = increasesOn(context, rules, scope, margin.value);
  const value = totalWith(margin.value, increases);
  const explanation =
    increases.length === 0
      ? margin.explanation
      : figure(`${margin.explanation.label}, as increased`, value, 'EUR', {
          article: rules.article,
          note: 'The sum of its parts',
          parts: [margin.explanation, ...increases.map((increase) => increase.explanation)],
        });
  return { value, explanation, ordinary: margin.value, increases };
}

/** What a run would publish as an account's `required`, without the cost of explaining it. */
export const requiredOf = (context: Context, rules: IncreaseRules, scope: Account, margin: Decimal): Decimal =>
  cents(totalWith(margin, increasesOn(context, rules, scope, margin)));

export function requiredByAccount(
  context: Context,
  rules: IncreaseRules,
  marginOf: (scope: Account) => Decimal,
): Map<string, Decimal> {
  return new Map(
    context.roster.accounts.map((scope) => [scope.account, requiredOf(context, rules, scope, marginOf(scope))]),
  );
}

/**
 * The deadline that an order sets, at the usual time of day if it names none. Once its day has passed, a call that is
 * open keeps it, and a new shortfall is an ordinary one.
 */
export function deadlineOf(context: Context, { due }: Override, scope?: Account): Moment | undefined {
  if (!due || due.slice(0, 10) < context.today) return undefined;
  return statedDeadline(context, due, context.parameters.text(callTime, scope).value);
}
