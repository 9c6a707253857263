import type { Day } from '../../core/day.ts';
import type { Kind } from '../commitments/commitments.ts';
import type { BankDemand } from './demand.ts';

/** `not-counting`: it is held and has not expired, but is past its cut-off, above a limit or otherwise ineligible. */
export type Stage = 'pending' | 'refused' | 'accepted' | 'not-counting' | 'expired' | 'used-up';

/** How an item stood when its member last heard of it. */
export interface Noted {
  readonly stage: Stage | 'handed-back';
  /** These two are a guarantee's. A security's amount moves with its price. */
  readonly amount?: string;
  readonly expiresOn?: Day;
  readonly lastDay?: Day;
  /** It has expired, and is not to be collected. */
  readonly isKept?: true;
  readonly amendment?: 'pending' | 'refused';
}

/** By holder and id. */
export const GUARANTEE: Kind<Noted> = { name: 'guarantee' };

interface Told extends Pick<BankDemand, 'guarantee' | 'amount' | 'paid' | 'paidOn'> {
  /** The day of the run that saw it so. */
  readonly on: string;
  /** The amount in the guarantee's row when the demand was made. The row may be typed down since. */
  readonly stood?: string;
}

/** What a member has heard of a demand that the bank has received. */
export const BANK_DEMAND: Kind<Told> = { name: 'bank-demand' };
