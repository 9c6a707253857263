import type { Call } from '../../shared/clearing/commitments/call.ts';
import { viewOf } from '../../shared/clearing/commitments/call-view.ts';
import { onAccount, type Request as Payment } from '../../shared/clearing/notices/notice.ts';
import { ownerFor } from '../../shared/clearing/payments/references.ts';
import { sortBy } from '../../shared/core/collections.ts';
import type { Currency, Money } from '../../shared/core/money.ts';
import { epochMs, type Moment } from '../../shared/core/time.ts';
import { onPool } from '../../shared/ledger/letters/call-lead.ts';
import { asDay, asList, asMoney, asTime, say, sentences, type Text } from '../../shared/wording/draft.ts';
import { invoiceWords } from '../../shared/wording/invoices.ts';
import { term } from '../../shared/wording/terms.ts';
import type { OwnDay } from './days.ts';

/** Something that a member has to pay. */
export interface Due {
  readonly title: Text;
  readonly amount: Money;
  readonly currency: Currency;
  /** Its first deadline. */
  readonly due?: Moment;
  readonly isOverdue: boolean;
  /** How much by when. */
  readonly terms: readonly Text[];
  /** Left out where it is not paid into the collateral or the fund. */
  readonly payment?: Payment;
  readonly remark?: Text;
  readonly call?: Call;
}

const termOf = (amount: Money, currency: Currency, due: Moment | undefined, isOverdue: boolean): Text =>
  due
    ? say(isOverdue ? 'page-overdue-since' : 'page-due-by', { amount: asMoney(amount, currency), due: asTime(due) })
    : say('page-due-now', { amount: asMoney(amount, currency) });

function ofCall(call: Call): Due {
  const { currency, stage, posted } = call;
  const { toPay: amount, instalments, first } = viewOf(call);
  const isOverdue = stage === 'overdue' && !call.paymentInDoubt;
  return {
    ...{ call, amount, currency, isOverdue, due: first?.due },
    title: say('page-call', { onAccount: onPool(call) }),
    terms: instalments.map((part) =>
      asList(
        [termOf(part.amount, currency, part.due, isOverdue && part.state === 'overdue'), ' (', term(part.basis), ')'],
        '',
      ),
    ),
    payment: first && { owner: ownerFor(call), sum: { amount, currency } },
    remark: posted
      ? say('page-call-posted', { amount: asMoney(posted, currency) })
      : call.paymentInDoubt && say('page-payment-in-doubt'),
  };
}

/** AGCS publishes them with the requirement. */
interface LateInvoices {
  readonly lateInvoices?: readonly { readonly invoice: string; readonly amount: Money; readonly graceEnds: Moment }[];
}

/** All that a member has to pay: what is overdue first, and then by deadline. */
export function duesOf(day: OwnDay): Due[] {
  const { member, currency, affairs = {}, asOf = '' } = day;
  const { fundDues = [], liabilities = [], unpaid = [], ownDefaults = [] } = affairs;
  const owner = { purpose: 'fund', id: member };
  const hasPassed = (due?: Moment): boolean => due !== undefined && epochMs(due) < epochMs(asOf);
  const simple = (title: Text, amount: Money, due?: Moment, isOverdue = hasPassed(due)): Due => ({
    ...{ title, amount, currency, due, isOverdue },
    terms: [termOf(amount, currency, due, isOverdue)],
  });
  // A debt is in the margin at some markets, and paying it then does double duty.
  const asDebt = (how: Text) => ({ remark: sentences(how, day.calls.length > 0 && say('page-may-lower-call')) });
  const invoices = day.requirements.flatMap(({ extra }) => (extra as LateInvoices).lateInvoices ?? []);
  const dues: Due[] = [
    ...day.calls.map(ofCall),
    ...fundDues.map(({ amount, stage, parts }) => ({
      ...simple(say('page-fund'), amount, parts.find(({ state }) => state !== 'held')?.due, stage === 'overdue'),
      // No deadline binds before a letter has given it.
      terms: parts.map((part) =>
        termOf(part.amount, currency, part.state === 'held' ? undefined : part.due, part.state === 'overdue'),
      ),
      payment: { owner, sum: { amount, currency } },
      remark: say('page-fund-reference'),
    })),
    ...liabilities.map(({ id, defaultedOn, owing: amount, due }) => ({
      ...simple(say('page-liability', { day: asDay(defaultedOn) }), amount, due, day.isComplete && hasPassed(due)),
      payment: { owner, sum: { amount, currency }, naming: id },
    })),
    ...unpaid.map(({ account, settlementDay, amount, graceEnds }) => ({
      ...simple(
        say('page-unpaid', { day: asDay(settlementDay), onAccount: onAccount(account) }),
        amount,
        undefined,
        true,
      ),
      terms: [termOf(amount, currency, graceEnds ?? undefined, hasPassed(graceEnds ?? undefined))],
      ...asDebt(say('page-not-as-collateral')),
    })),
    ...invoices.map(({ invoice, amount, graceEnds }) => ({
      ...simple(
        say('page-invoice', { invoice: invoiceWords(invoice) }),
        amount,
        graceEnds,
        day.isComplete && hasPassed(graceEnds),
      ),
      ...asDebt(say('page-not-as-collateral')),
    })),
    ...ownDefaults.map(({ defaultedOn, owed }) => ({
      ...simple(say('page-own-default', { day: asDay(defaultedOn) }), owed, undefined, true),
      ...asDebt(say('page-ask-how-to-pay')),
    })),
  ];
  return sortBy(
    dues,
    ({ isOverdue }) => Number(!isOverdue),
    ({ due }) => (due ? epochMs(due) : Number.MAX_SAFE_INTEGER),
  );
}
