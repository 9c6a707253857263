import { addDays, type Day } from '../../core/day.ts';
import { type Currency, convert, decimal, type Money, sum } from '../../core/money.ts';
import type { Arrears } from '../defaults/arrears.ts';
import { arrearsOf } from '../defaults/arrears.ts';
import type { Findings } from '../findings.ts';
import { type Holder, overlap } from '../members/holder.ts';
import { type HeldItem, itemsHeld } from '../members/holdings.ts';
import type { Proceeding } from '../members/membership.ts';
import { lapseWarningDays } from '../notices/warning-parameters.ts';
import { type Amendment, amendmentOf } from './amendments.ts';
import { type BankDemand, toBecomeCash } from './demand.ts';
import type { Stage } from './told.ts';

/** A guarantee, or other collateral that is not cash, on deposit with one holder. */
export interface Guarantee extends HeldItem {
  readonly stage: Stage;
  /** Why it is at risk, if it is. */
  readonly risk?: Arrears;
  /** Its bank has yet to pay a demand. */
  readonly isDemanded: boolean;
  /** It has expired, and is not to be collected. */
  readonly isKept: boolean;
}

function stageOf({ row, holding, amount }: HeldItem, today: Day): Stage {
  if (row.refused) return 'refused';
  if (row.kind === 'gas' ? holding?.units === '0' : decimal(amount).isZero()) return 'used-up';
  if (row.kind === 'guarantee' && (row.expires_on ?? today) < today) {
    const { stage, expiresOn = '' } = amendmentOf(row) ?? {};
    return stage === 'pending' && expiresOn >= today ? 'pending' : 'expired';
  }
  if (row.pending || (row.kind === 'security' && row.approved === false)) return 'pending';
  return decimal(holding?.value ?? 0).gt(0) ? 'accepted' : 'not-counting';
}

/** A demand can be made up to the day of expiry, though the guarantee has stopped counting before. */
function riskOf(run: Proceeding, item: HeldItem): Arrears | undefined {
  const { row, member, amount } = item;
  if (row.kind !== 'guarantee' || row.refused || !row.expires_on || decimal(amount).lte(0)) return undefined;
  const { parameters, today } = run.context;
  return row.expires_on <= addDays(today, parameters.integer(lapseWarningDays, item).value)
    ? arrearsOf(run.context, member)
    : undefined;
}

export const guaranteesOf = (run: Proceeding, demands: readonly BankDemand[]): Guarantee[] =>
  itemsHeld(run, ({ kind }) => kind !== 'cash').map((item) => {
    const open = demands.filter((one) => one.guarantee === item.row.id && overlap(one, item) && one.stage !== 'paid');
    // A default has taken its own demands off the amount already.
    const asked = sum(open.map(toBecomeCash));
    const stage = stageOf(item, run.context.today);
    const risk = asked.lt(convert(item.amount, item.currency, 'EUR')) ? riskOf(run, item) : undefined;
    const isDemanded = open.length > 0;
    return { ...item, stage, risk, isDemanded, isKept: stage === 'expired' && (isDemanded || risk !== undefined) };
  });

export interface PublishedGuarantee extends Holder {
  readonly guarantee: string;
  readonly issuer: string | null;
  /** What is left of it. */
  readonly amount: Money;
  readonly currency: Currency;
  readonly value: Money;
  readonly expiresOn: Day | null;
  readonly stage: Stage | 'at-risk' | 'demanded';
  readonly note?: string;
  readonly amendment?: Amendment;
}

export function reportGuarantees(all: readonly Guarantee[]): Findings<{ guarantees: PublishedGuarantee[] }> {
  const guarantees = all
    .filter(({ row }) => row.kind === 'guarantee')
    .map(
      ({ member, account, row, holding, amount, currency, stage, risk, isDemanded }): PublishedGuarantee => ({
        ...{ member, account, guarantee: row.id, issuer: row.issuer ?? null, amount, currency },
        ...{ value: holding?.value ?? '0.00', expiresOn: row.expires_on ?? null, note: holding?.note },
        amendment: amendmentOf(row),
        stage: risk ? 'at-risk' : isDemanded ? 'demanded' : stage,
      }),
    );
  return { sections: { guarantees } };
}

export type Step = Exclude<Stage, 'used-up'> | 'extended' | 'changed' | `amendment-${Amendment['stage']}`;
