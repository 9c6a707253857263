import type { Day } from '../../core/day.ts';
import { ALWAYS } from '../../core/day.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

/** What a rulebook says of a guarantee beyond its value. */
export interface GuaranteeTerms {
  /** The working days that the bank has to pay a demand. */
  readonly bankDays: Parameter;
  /** What the bank must be sent with a demand, beside the letter. */
  readonly formalities?: string;
}

const bankDays = {
  name: 'demandWorkingDays',
  label: 'Working days that a bank has to pay a demand under a guarantee',
  type: parameterType.count(0, 60),
} as const;

export const statedBankDays = (article: string, from: Day, value: string): Parameter => ({
  ...bankDays,
  article,
  values: [{ from, value }],
});

export const assumedBankDays: Parameter = {
  ...bankDays,
  assumption: "The rulebook does not give the guarantee's terms. This is the time that URDG 758 gives a bank",
  values: [{ from: ALWAYS, value: '5' }],
};
