import type { Day } from '../../core/day.ts';
import { type Block, fields, paragraph } from '../../core/document.ts';
import { type Decimal, decimal, formatMoney, type Money, ZERO } from '../../core/money.ts';
import type { BankAccount } from '../commitments/review.ts';
import type { Holder } from '../members/holder.ts';

/** `to-make`: a default has drawn it, and the bank has yet to be sent the letter. `late`: the bank's time has passed. */
export type DemandStage = 'to-make' | 'made' | 'late' | 'paid';

/** A written demand under one guarantee. */
export interface BankDemand extends Holder {
  /** Unique in its market. */
  readonly id: string;
  readonly guarantee: string;
  readonly issuer: string | null;
  readonly default: string | null;
  /** Of a demand made outside a default: what defaults have drawn on since, and how much of that is yet to be paid. */
  readonly takenOver?: { readonly amount: Money; readonly unpaid: Money };
  readonly amount: Money;
  readonly paid: Money;
  readonly stage: DemandStage;
  /** The guarantee's day of expiry. */
  readonly demandBy: Day | null;
  readonly demandedOn: Day | null;
  /** The working days that the bank has, and the last of them. */
  readonly bankDays: number;
  readonly bankDueOn: Day | null;
  readonly paidOn: Day | null;
  readonly paymentReference: string;
  /** What the rulebook wants beside the letter. */
  readonly formalities?: string;
}

/** What is yet to come off the guarantee. A default has taken its own demands off already. */
export const toBecomeCash = ({ default: id, amount, paid, takenOver }: BankDemand): Decimal =>
  id
    ? ZERO
    : decimal(amount)
        .minus(paid)
        .minus(takenOver?.unpaid ?? 0);

export const STAGE_WORDS: Readonly<Record<DemandStage, string>> = {
  'to-make': 'to be sent to the bank',
  made: 'with the bank',
  late: 'the bank is late',
  paid: 'paid',
};

export interface Parties {
  readonly house: string;
  readonly memberName: string;
  readonly payTo: BankAccount | undefined;
}

export const demandTitle = ({ guarantee }: BankDemand): string => `Demand for payment under guarantee ${guarantee}`;

const BLANK = '______________________________';

/** The letter to the bank, for the house to sign. It also is the declaration of the breach, which some guarantees ask for. */
export function letterToBank(demand: BankDemand, { house, memberName, payTo }: Parties): Block[] {
  const { guarantee, issuer, amount, demandBy, bankDays, paymentReference } = demand;
  return [
    fields(
      ['To', issuer ?? BLANK],
      ['From', house],
      ['Guarantee', guarantee],
      ['Given for', memberName],
      ...(demandBy ? [['Its day of expiry', demandBy] as const] : []),
    ),
    paragraph(
      `We are the beneficiary of this guarantee. We declare that ${memberName} is in breach of the payment obligations that it has towards us as a member.`,
    ),
    paragraph(
      `We therefore demand ${formatMoney(amount)} under the guarantee. Please pay within ${bankDays} business days of receiving this letter, to the account below, and quote the whole reference.`,
    ),
    fields(
      ['Amount', formatMoney(amount)],
      ['Pay to', payTo?.name ?? house],
      ['IBAN', payTo?.iban ?? BLANK],
      ...(payTo?.bic ? [['BIC', payTo.bic] as const] : []),
      ['Payment reference', `${paymentReference} ${guarantee}`],
    ),
    paragraph('The guarantee stays in force for any amount that we have not demanded.'),
    fields(['Place and date', BLANK], ['Name and position', BLANK], ['Signature', BLANK]),
  ];
}
