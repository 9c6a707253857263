import type { ColumnType } from '../../core/column.ts';
import { ALWAYS } from '../../core/day.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

const threshold = (name: string, label: string, type: ColumnType, value: string): Parameter => ({
  ...{ name, label, type, scope: 'market', notice: 'none' },
  assumption: 'A control of our own: no rulebook has one',
  values: [{ from: ALWAYS, value }],
});

const { amount, count, factor, flag, percent } = parameterType;

export const REVIEW = {
  requirementTimes: threshold(
    'reviewRequirementTimes',
    'Review a requirement over this many times its peak',
    factor,
    '20',
  ),
  requirementRise: threshold('reviewRequirementRise', 'And over its peak by more than', amount(), '1000000'),
  peakDays: threshold('reviewPeakDays', 'Days over which that peak is taken', count(1, 366), '90'),
  depositTimes: threshold(
    'reviewDepositTimes',
    'Review a deposit over this many times the requirement and what was held',
    factor,
    '10',
  ),
  depositAmount: threshold('reviewDepositAmount', 'And of more than', amount(), '1000000'),
  parameterFallPct: threshold(
    'reviewParameterFallPct',
    'Review a parameter that lowers the total requirement by more than',
    percent,
    '50',
  ),
  repeatedPct: threshold(
    'reviewRepeatedPct',
    'Review a collateral file that omits holdings and repeats more than',
    percent,
    '50',
  ),
  shortPct: threshold(
    'reviewShortPct',
    'Review a change of collateral that leaves newly short over this share of holders',
    percent,
    '50',
  ),
  shortHolders: threshold('reviewShortHolders', 'And at least this many', count(1, 1_000_000), '3'),
  farDays: threshold('reviewFarDays', 'Review a day that is after all others by more than', count(1, 36_600), '60'),
  closeDays: threshold('reviewCloseDays', 'Review two clearing days that are fewer days apart than', count(0, 7), '3'),
  waitMinutes: threshold('reviewWaitMinutes', 'Minutes for which a call waits on a review', count(0, 10_080), '120'),
  extensionDays: threshold('longestExtensionDays', 'Days ahead to which a call can be extended', count(1, 3660), '31'),
  fourEyes: threshold(
    'fourEyes',
    'Whether approving, cancelling, voiding and declaring a default need a second person',
    flag,
    'false',
  ),
};

export const reviewParameters: readonly Parameter[] = Object.values(REVIEW);
