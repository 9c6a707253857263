import type { BankAccount } from '../../clearing/commitments/review.ts';
import type { Exhibit } from '../../clearing/market.ts';
import type { Notice, Request } from '../../clearing/notices/notice.ts';
import { epcPayload } from '../../clearing/payments/epc.ts';
import type { House } from '../../clearing/payments/house.ts';
import { referenceFor } from '../../clearing/payments/references.ts';
import { type Draft, fields, linked, paragraph, qrCode, say } from '../../wording/draft.ts';
import { ENGLISH, english } from '../../wording/voice.ts';

const inFours = (code: string): string => code.replace(/.{4}(?=.)/g, '$& ');

export const bankFields = ({ name, iban, bic }: BankAccount) => [
  [say('pay-to'), name] as const,
  ['IBAN', inFours(iban)] as const,
  ...(bic ? [['BIC', bic] as const] : []),
];

/** Where to pay and with which reference, and a code that a banking app can scan. */
export function howToPay(market: string, account: BankAccount | undefined, { owner, sum, naming }: Request): Draft[] {
  const reference = referenceFor(market, owner);
  const quoted = [say('pay-reference'), naming ? `${reference} ${naming}` : reference] as const;
  if (!account) return [fields(quoted)];
  const payload = sum && epcPayload({ ...account, ...sum, reference, naming });
  return [fields(...bankFields(account), quoted), ...(payload ? [qrCode(payload, say('pay-scan'))] : [])];
}

export function signature(title: string, house: House | undefined, address?: string): Draft[] {
  const { name = title, contact } = house ?? {};
  return [
    ...(address ? [linked(say('letter-login', { address }), address)] : []),
    paragraph(say('letter-signature', { house: name })),
    ...(contact ? [paragraph(say('letter-questions', { contact }))] : []),
  ];
}

/** A notice as its member reads it: how to pay follows its first figures, and the working is left to the statement. */
export function withPayment(market: string, account: BankAccount | undefined, notice: Notice): Draft[] {
  const { blocks, request, hasReferences } = notice;
  const plain = blocks.filter(({ kind }) => kind !== 'working');
  const at = plain.findIndex(({ kind }) => kind === 'fields') + 1 || plain.length;
  const where = hasReferences && account ? [fields(...bankFields(account))] : [];
  const payment = request ? howToPay(market, account, request) : where;
  return plain.toSpliced(at, 0, ...payment);
}

/** What `withPayment` leaves out. It travels with the notice, so a letter that was held brings its own day's. */
export function workingsOf({ subject, blocks }: Notice): Exhibit {
  return {
    title: `Behind our letter: ${english(subject)}`,
    blocks: ENGLISH.blocks(blocks.filter(({ kind }) => kind === 'working')),
  };
}
