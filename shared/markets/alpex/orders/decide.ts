import type { Answer, Decision } from '../order-book/answer.ts';
import type { OrderEvent } from '../order-book/event.ts';
import type { OrderBook } from '../order-book/order-book.ts';
import { outlineOf } from '../order-book/outline.ts';
import { exactText, moneyText } from '../order-book/scaled.ts';
import { limitOf, memberRisk, type Terms } from '../order-book/terms.ts';
import { cancel, execute, split } from './ending.ts';
import { combine, enter, notActive } from './entering.ts';
import { explained, type Outcome, refused, totalOf } from './outcome.ts';

function given<T>(field: T | undefined): T {
  if (field === undefined) throw new Error('An order event must be checked before it is judged');
  return field;
}

function outcomeOf(book: OrderBook, terms: Terms, event: OrderEvent): Outcome {
  const { action, account, day } = event;
  const order = action === 'enter' || action === 'combine' ? undefined : book.order(given(event.id));
  // A trade counts, and what is in the book can be ended, whatever has become of the account or its data.
  if (action === 'execute' && (order || terms.standing !== 'unknown')) {
    return execute(book, given(event.id), given(event.price), given(event.quantity), event.exchange_member);
  }
  if (order && action === 'cancel') return cancel(book, terms, order);
  if (terms.standing === 'unknown') return refused('unknown-account', `There is no account ${account}.`);
  if (terms.standing === 'closed') return refused('closed-account', `Account ${account} is not open on ${day}.`);
  if (terms.standing === 'blocked' && action === 'enter') return refused('blocked', `Account ${account} is blocked.`);
  if (action === 'combine') return combine(book, terms, given(event.ids));
  if (action !== 'enter' && !order) return notActive(given(event.id));
  if (terms.limitGaps.length > 0) {
    return refused('no-credit-limit', `The credit limit is not known. ${terms.limitGaps.join(' ')}`);
  }
  return order ? split(book, terms, order) : enter(book, terms, given(event.orders), event.exchange_member);
}

const refusedOrders = (book: OrderBook, { orders = [], exchange_member }: OrderEvent) =>
  orders.filter(({ id }) => !book.order(id) && !book.ended(id)).map((order) => outlineOf(order, exchange_member));

/** Judges one event, in a time that does not depend on the size of the book. Apply the `change` to go on. */
export function decide(book: OrderBook, terms: Terms, event: OrderEvent): Decision {
  const outcome = outcomeOf(book, terms, event);
  const { steps = [], put, remove, trade, exchangeMember, refusal, breach, rejected, remark } = outcome;
  // An order may be executed although it was refused, and its side is then needed.
  const ended = refusal && event.action === 'enter' ? refusedOrders(book, event) : outcome.ended;
  const changes = put !== undefined || remove !== undefined;
  const added = changes ? totalOf(steps) : 0n;
  const answer: { -readonly [Field in keyof Answer]: Answer[Field] } = {
    day: event.day,
    account: event.account,
    seq: event.seq,
    action: event.action,
    accepted: !refusal,
    risk: moneyText(book.risk + terms.outside + added),
    creditLimit: moneyText(terms.creditLimit),
  };
  if (refusal || breach) Object.assign(answer, refusal ?? breach);
  if (remark) answer.reason = remark;
  if (rejected) answer.rejected = rejected;
  if (exchangeMember !== undefined) {
    const limit = limitOf(terms, exchangeMember);
    answer.exchangeMember = exchangeMember;
    answer.exchangeMemberRisk = moneyText(memberRisk(book, terms, exchangeMember) + added);
    if (limit !== undefined) answer.exchangeMemberLimit = moneyText(limit);
  }
  const change =
    changes || ended
      ? { put: put ?? [], remove: remove ?? [], risk: exactText(added), exchangeMember, trade, ended }
      : undefined;
  return { answer, steps: steps.map(explained), change };
}
