import { sortBy } from '../../core/collections.ts';
import { type Explained, type Explanation, figure } from '../../core/explanation.ts';
import { cents, type Decimal, max, money, percentOf, ZERO } from '../../core/money.ts';
import type { Parameter } from '../../core/parameters.ts';
import { epochMs } from '../../core/time.ts';
import { type Findings, gather } from '../findings.ts';
import type { Context } from '../market.ts';
import type { Account } from '../members/roster.ts';
import { standardDeadline } from './deadlines.ts';
import { type GuaranteeRules, valueCollateral } from './guarantees.ts';
import { deadlineOf, type IncreasedMargin, increased, increasesOn, totalWith } from './increase.ts';
import { type AppliedIncrease, type Measures, measureNotices } from './increase-notices.ts';
import { issuerLimits } from './issuer-limits.ts';
import {
  assessCover,
  type Cover,
  cashValue,
  collateralValue,
  type Demand,
  type Holding,
  type Requirement,
  standingRow,
} from './requirement.ts';

/** How a clearing house that margins each account wants that margin covered. */
export interface CoverRules extends Measures {
  readonly collateralArticle: string;
  readonly cashSharePct: Parameter;
  readonly guarantees: GuaranteeRules;
}

/** An account's margin before any extraordinary increase, with the market's own fields. */
export interface Margin<Extra extends object = object> extends Explained<Decimal> {
  readonly contributions: Cover<Extra>['contributions'];
  readonly unfloored?: Decimal;
  readonly extra: Extra;
  readonly workings?: readonly Explanation[];
}

/** Increases each account's margin where that is ordered, and sets it against the account's collateral. */
export function coverMargins<Extra extends object>(
  context: Context,
  rules: CoverRules,
  marginOf: (account: Account) => Margin<Extra>,
): Findings & { requirements: Requirement<Extra>[] } {
  const valuation = valueCollateral(context, rules.guarantees);
  const applied: AppliedIncrease[] = [];
  const requirements = context.roster.accounts.map((scope) => {
    const holdings = valuation.holdings.get(scope.account) ?? [];
    const known = standingRow(context.assessed?.get(scope.account), holdings);
    // An increase has notices too, which follow from its working.
    if (known && increasesOn(context, rules.increase, scope, ZERO).length === 0) return known as Requirement<Extra>;
    const margin = marginOf(scope);
    const required = increased(context, rules.increase, scope, margin);
    const cashShare = context.parameters.decimal(rules.cashSharePct, scope);
    const cashRequired = cashPart(cashShare.value, required.value);
    applied.push(...required.increases.map((increase) => ({ ...scope, ...increase })));
    return assessCover({
      ...scope,
      currency: 'EUR',
      required,
      unfloored: margin.unfloored,
      contributions: [
        ...margin.contributions,
        { label: 'Extraordinary increase', amount: totalWith(ZERO, required.increases) },
      ],
      holdings,
      cashRequired: {
        value: cashRequired,
        explanation: figure('Required in cash', cashRequired, 'EUR', {
          note: 'This share of the margin, and not below zero',
          parts: [cashShare.explanation],
        }),
      },
      collateralArticle: rules.collateralArticle,
      deadlines: () => demands(context, scope, required, holdings, cashShare.value),
      extra: margin.extra,
      workings: margin.workings,
    });
  });
  return { requirements, ...gather(issuerLimits(valuation.issuers), measureNotices(context, rules, applied)) };
}

export const cashPart = (percent: Decimal, required: Decimal): Decimal =>
  cents(percentOf(percent, max(cents(required), 0)));

/** What would be short without any increase is due as usual. What each increase adds to that has its own deadline. */
function demands(
  context: Context,
  scope: Account,
  { ordinary, increases }: IncreasedMargin,
  holdings: readonly Holding[],
  cashShare: Decimal,
): Demand[] {
  const usual = standardDeadline(context, scope);
  const [collateral, cash] = [collateralValue(holdings), cashValue(holdings)];
  const steps = increases.map(({ amount, order }) => {
    const stated = deadlineOf(context, order, scope);
    return {
      amount,
      due: stated ?? usual,
      basis: 'extraordinary increase',
      rule: stated ? ('stated' as const) : undefined,
    };
  });
  let [required, short] = [ZERO, ZERO];
  const parts = [{ amount: ordinary, due: usual, basis: 'margin' }, ...sortBy(steps, ({ due }) => epochMs(due))].map(
    ({ amount, ...deadline }) => {
      const before = short;
      required = required.plus(amount);
      short = max(cents(required).minus(collateral), cashPart(cashShare, required).minus(cash), 0);
      return { amount: money(short.minus(before)), ...deadline };
    },
  );
  return sortBy(parts, ({ due }) => epochMs(due));
}
