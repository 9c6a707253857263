import { stalePriceDays } from '../../clearing/missing/stale-prices.ts';
import type { ColumnType } from '../../core/column.ts';
import { ALWAYS } from '../../core/day.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

const { amount, choice, count, factor, flag, percent, time } = parameterType;
const declared: Parameter[] = [];

/** The annex is an undated draft, so its values have always held. */
function parameter(
  name: string,
  label: string,
  type: ColumnType,
  value: string | undefined,
  article: string,
  more: Pick<Parameter, 'scope' | 'assumption' | 'notice'> = {},
): Parameter {
  const values = value === undefined ? [] : [{ from: ALWAYS, value }];
  const result: Parameter = { name, label, type, values, article: `Section ${article}`, scope: 'member', ...more };
  declared.push(result);
  return result;
}

const perGroup = { scope: 'account' } as const;

// biome-ignore format: a table reads best with one parameter a line
export const P = {
  minimumPerGroup: parameter('minimumPerGroup', 'Minimum for a balance group', amount(), '100000', '2(b)', perGroup),
  meteredFactor: parameter('meteredFactor', 'Factor on metered withdrawals', factor, '5', '2.1', perGroup),
  nominatedFactor: parameter('nominatedFactor', 'Factor on exit nominations', factor, '0.5', '2.1', perGroup),
  balancedFactor: parameter('balancedFactor', 'Factor on exit nominations with a balanced daily account', factor, '0.1', '2.1', perGroup),
  balancedBreachDays: parameter('balancedBreachDays', 'Recent gas days out of balance that make a repeated breach', count(2, 92), '2', '2.1', {
    ...perGroup, notice: 'none', assumption: 'The annex does not say how often is repeated' }),
  balancedToleranceMwh: parameter('balancedToleranceMwh', 'Imbalance up to which a daily account is balanced', amount('MWh'), '0', '2.1', {
    ...perGroup, notice: 'none', assumption: 'The annex gives no tolerance' }),
  allocationBasis: parameter('allocationBasis', 'Days that the allocation amount is based on', choice('settled-month', 'recent-days'), 'settled-month', '2.1'),
  recentDays: parameter('recentDays', 'Days that make up current prices and quantities', count(1, 92), '30', '2.1', {
    assumption: 'The annex does not say over how many days current figures are taken' }),
  basicPct: parameter('basicPct', 'Basic share of the allocation amount', percent, '50', '2.1'),
  allowanceStepPct: parameter('allowanceStepPct', 'Share of own funds for each credit category better than 5', percent, '1.5', '2.1'),
  allowanceMaxPct: parameter('allowanceMaxPct', 'Greatest share of own funds', percent, '6', '2.1'),

  firstClearingFactor: parameter('firstClearingFactor', 'Factor on the highest first-clearing debit', factor, '2', '2.2(a)'),
  firstClearingMonths: parameter('firstClearingMonths', 'Months of first clearings', count(1, 60), '12', '2.2(a)'),
  finalFactor: parameter('finalFactor', 'Factor on the average final debit', factor, '2', '2.2(b)'),
  finalsAveraged: parameter('finalsAveraged', 'Final settlements in the average', count(1, 60), '12', '2.2(b)'),
  finalsOutstandingMax: parameter('finalsOutstandingMax', 'Most final settlements to cover', count(0, 60), '15', '2.2'),
  finalFloorPct: parameter('finalFloorPct', 'Least share of the latest first-clearing debit', percent, '30', '2.2(b)'),
  startingPastSettlements: parameter('startingPastSettlements', "A newcomer's amount for past settlements, until its first invoice", amount(), undefined, '2.2'),
  lookbackMonths: parameter('lookbackMonths', 'Months of allocations searched for metering and for unsettled days', count(3, 120), '18', '2.2', {
    notice: 'none', assumption: 'Long enough for every final settlement that can still be outstanding' }),

  precedingDayFactor: parameter('precedingDayFactor', "Weight of the preceding day's debit", factor, '4', '2.3', perGroup),
  referenceDays: parameter('referenceDays', 'Days averaged where late metering has no estimate', count(1, 31), '7', '2.3', {
    scope: 'market', assumption: 'The annex leaves the reference value to the operator' }),
  priceWarningDays: parameter('priceWarningDays', 'Age in days above which a carried-forward price is reported', count(0, 366), '4', '2.1', {
    scope: 'market', notice: 'none', assumption: 'The longest that the exchange is closed, at Easter' }),
  bidCollateral: parameter('bidCollateral', 'Whether bids of imbalance energy must be covered', flag, 'false', '2.4'),
  additionalCollateral: parameter('additionalCollateral', 'Additional collateral demanded', amount(), undefined, '3.8'),

  cashPct: parameter('cashPct', 'Share of the basic collateral in guarantees, pledged cash or cash', percent, '50', '3.1'),
  securityPct: parameter('securityPct', "Share of a security's market value that counts", percent, '80', '3.3(h)'),
  securityOutsideEuPct: parameter('securityOutsideEuPct', "Share of a security's market value that counts for a member outside the EU", percent, '80', '3.7(a)'),
  securityMinMonths: parameter('securityMinMonths', "Least months to a security's maturity", count(0, 600), '24', '3.3(d)'),
  securityMaxMonths: parameter('securityMaxMonths', "Most months to a security's maturity", count(0, 600), '120', '3.3(e)'),
  gasPct: parameter('gasPct', 'Share of the lowest price at which stored gas counts', percent, '80', '3.4(i)'),
  gasPriceDays: parameter('gasPriceDays', 'Days of which stored gas takes the lowest price', count(1, 366), '30', '3.4(i)', { scope: 'market' }),
  crossHoldingMaxPct: parameter('crossHoldingMaxPct', 'Greatest stake between bank and member', percent, '10', '3.5(a)'),
  guaranteeMinMonths: parameter('guaranteeMinMonths', "Least months to a guarantee's expiry", count(0, 600), '24', '3.5(b)'),
  cashMonths: parameter('cashMonths', 'Months within which margin-call cash must be replaced', count(0, 120), '2', '3.6(d)'),
  lateCashCounts: parameter('lateCashCounts', 'Whether margin-call cash still counts after that', flag, 'true', '3.6(d)', {
    assumption: 'The annex obliges the member to replace it, but does not say that it stops counting' }),
  pledgesOutsideEu: parameter('pledgesOutsideEu', 'Whether pledged cash and gas count for a member outside the EU', flag, 'false', '3.1', {
    assumption: 'The annex offers these pledges only to members in the EU' }),

  deadlineTime: parameter('deadlineTime', 'Market time of every deadline', time, '15:00', '4'),
  shortfallBankingDays: parameter('shortfallBankingDays', 'Banking days to cover a shortfall', count(1, 30), '4', '4'),
  openPositionDays: parameter('openPositionDays', 'Calendar days to cover open positions', count(1, 30), '1', '4'),
  graceBankingDays: parameter('graceBankingDays', 'Banking days of grace after a reminder', count(1, 30), '2', '4'),
  releaseRequestDays: parameter('releaseRequestDays', 'Calendar days for which a release request can wait for its answer', count(0, 366), '14', '5', {
    assumption: 'The annex sets no time for the review of a request' }),
  releaseWorkingDays: parameter('releaseWorkingDays', 'Banking days from the answer to a release request to the return', count(0, 30), '1', '5', {
    assumption: 'The annex sets no day for the return' }),
  defaultClaimFactor: parameter('defaultClaimFactor', "Most that a default may claim, as a multiple of the member's debts on file", factor, '5', '6', {
    scope: 'market', notice: 'none', assumption: 'The annex allows for expected claims, and sets them no limit' }),
  contributionBankingDays: parameter('contributionBankingDays', 'Banking days to transfer a liability share', count(1, 30), '4', '7', {
    scope: 'market', assumption: 'The annex leaves this deadline to the operator' }),
  topUpBankingDays: parameter('topUpBankingDays', 'Banking days to top up realised collateral', count(1, 30), '4', '8'),
};

export const parameters: readonly Parameter[] = [...declared, stalePriceDays];
