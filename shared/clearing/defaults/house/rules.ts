import type { Dataset } from '../../../core/dataset.ts';
import { ALWAYS } from '../../../core/day.ts';
import type { Decimal } from '../../../core/money.ts';
import { type Parameter, type Parameters, parameterType } from '../../../core/parameters.ts';
import { blocks, defaults, proceeds, recoveries, unpaid } from '../datasets.ts';
import type { Layer } from '../terms.ts';
import type { Pledged } from '../vault.ts';

/** What a clearing house that margins each account supplies to the default procedure. */
export interface HouseDefaultRules {
  /** What meets a loss after the account's cash and guarantees, in order. */
  readonly layers: readonly Layer[];
  /** Where there is a fund: the working days to pay in what has been lost of it. */
  readonly dueDays?: Parameter;
  /** Where that order comes from. Left out, it is assumed. */
  readonly article?: string;
  /** Who must hear of a block or a default, by the kind of the notice that the operator passes on. */
  readonly informed: Readonly<{ regulator: string; 'system-operator'?: string }>;
  /** Where an item need not be in euros. */
  inEuros?(item: Pledged, size: Decimal, parameters: Parameters): Decimal;
}

const assumed = (
  name: string,
  label: string,
  type: Parameter['type'],
  value: string,
  assumption: string,
): Parameter => ({
  ...{ name, label, type, assumption, scope: 'market' },
  values: [{ from: ALWAYS, value }],
});

const { amount, count, factor } = parameterType;

export const graceDays: Parameter = {
  ...assumed(
    'graceWorkingDays',
    'Working days of grace after a reminder, before a block or a default is reported as possible',
    count(1, 30),
    '1',
    'Default is left to a parent rulebook',
  ),
  scope: 'member',
};

export const claimFactor = assumed(
  'defaultClaimFactor',
  "Most that a default may claim, as a multiple of the account's debts on file",
  factor,
  '5',
  'A control of our own against a slip in the defaults file',
);

export const RESOURCES = {
  houseResources: assumed(
    'houseResources',
    "The house's own resources that meet a loss before the other members do",
    amount(),
    '0',
    'The rulebook names no amount',
  ),
  prefundedResources: assumed(
    'prefundedResources',
    'The prefunded resources that meet a loss after the fund',
    amount(),
    '0',
    'The rulebook names no amount',
  ),
};

export const defaultDatasets: readonly Dataset[] = [unpaid, blocks, defaults, proceeds, recoveries];

export const defaultParameters = ({ layers }: HouseDefaultRules): Parameter[] => [
  graceDays,
  claimFactor,
  ...Object.values(RESOURCES).filter(({ name }) => layers.some((layer) => layer === name)),
];
