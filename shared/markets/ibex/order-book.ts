import type { Day } from '../../core/day.ts';
import { currencyOn } from '../../core/lev.ts';
import { cents, type Decimal, max, money, sum, ZERO } from '../../core/money.ts';
import type { OrderEvent } from './datasets.ts';
import { isBefore, isOpen, type Order, type Place, type Rejection } from './order.ts';

/** An event that could not take effect, and the order that it names, if there is one. */
export interface Stray {
  readonly event: OrderEvent;
  readonly order: Order | undefined;
}

/** What a book asks about its account. Amounts are in the currency of the day. */
export interface Pool {
  collateralOn(day: Day): Decimal;
  amountOn(order: Order, day: Day): Decimal;
  isBlockedOn(day: Day): boolean;
  /** Its collateral may be more than the files show, so no order is finally rejected. */
  readonly inDoubt: boolean;
}

interface Entry {
  order: Order;
  /** An earlier run has accepted it. */
  readonly stands: boolean;
}

/** Article 13 for one account: each concluded deal blocks its collateral, and of the active orders only the highest. */
export class OrderBook {
  readonly strays: Stray[] = [];
  readonly #pool: Pool;
  readonly #entries = new Map<string, Entry>();
  readonly #latest = new Map<string, Entry>();
  readonly #open = new Set<Entry>();
  #now: Place = { day: '', seq: -1 };
  #concluded = ZERO;
  /** No active order requires more, so while this fits, a deal need not look at each of them. */
  #ceiling = ZERO;
  #hasUnjudged = false;

  constructor(pool: Pool) {
    this.#pool = pool;
  }

  /** By their keys in the ledger, in order of submission. */
  get orders(): Map<string, Order> {
    return new Map([...this.#entries].map(([key, { order }]) => [key, order]));
  }

  /** Frees what has been delivered. */
  startDay(day: Day): void {
    const isChangeover = currencyOn(day) !== currencyOn(this.#now.day);
    for (const entry of this.#open) if (entry.order.submission.delivery_to < day) this.#close(entry, {});
    this.#now = { day, seq: -1 };
    if (!isChangeover) return;
    this.#concluded = sum(this.#inState('concluded').map((entry) => this.#amount(entry)));
    this.#ceiling = this.#highest();
  }

  /** An order that has been `judged` keeps its verdict. Any other is held against the collateral of its day. */
  submit(key: string, order: Order, judged: Order | undefined): void {
    const { submission } = order;
    const earlier = this.#latest.get(submission.id);
    const fell = earlier?.order.state === 'deactivated' && earlier.order.rejection;
    this.#now = submission;
    // Its forerunner under that id has left the ledger, and had fallen when this one was judged.
    if (judged && earlier?.order.state === 'active' && !earlier.stands) this.#close(earlier, { state: 'deactivated' });
    if (earlier && (this.#open.has(earlier) || (!judged && fell && !isBefore(fell, submission)))) {
      this.strays.push({ event: submission, order: fell ? { ...earlier.order, state: 'active' } : earlier.order });
      return;
    }
    const entry = { order, stands: judged !== undefined };
    this.#entries.set(key, entry);
    this.#latest.set(submission.id, entry);
    this.#open.add(entry);
    if (judged?.rejection) this.#close(entry, { state: judged.rejection.kind, rejection: judged.rejection });
    else if (!judged) this.#test(entry, 'refused');
    this.#hasUnjudged ||= !judged;
    if (isOpen(entry.order)) this.#ceiling = max(this.#ceiling, this.#amount(entry));
  }

  /** Takes an event that cancels, concludes or releases. A deal is a fact, whatever had become of its order. */
  follow(event: OrderEvent): void {
    const entry = this.#latest.get(event.id);
    const { action, day } = event;
    this.#now = event;
    if (!entry || entry.order.submission.delivery_to < day) {
      this.strays.push({ event, order: undefined });
      return;
    }
    const { order } = entry;
    const events = [...order.events, event];
    if (action === 'conclude' && order.state !== 'concluded' && order.state !== 'released') {
      entry.order = { ...order, events, state: 'concluded' };
      this.#open.add(entry);
      this.#concluded = this.#concluded.plus(this.#amount(entry));
    } else if (action === 'cancel' && order.state === 'active') this.#close(entry, { events, state: 'cancelled' });
    else if (action === 'release' && order.state === 'concluded') this.#close(entry, { events, state: 'released' });
    else if (isOpen(order) || action === 'conclude') this.strays.push({ event, order });
  }

  /** Deactivates the active orders that no longer fit: `all`, or only those that no run has judged. */
  deactivateUncovered(all: boolean): void {
    if (!(all || this.#hasUnjudged) || this.#covers(this.#ceiling)) return;
    for (const entry of this.#inState('active')) {
      if (!entry.stands || (all && !this.#pool.inDoubt)) this.#test(entry, 'deactivated');
    }
    this.#ceiling = this.#highest();
  }

  #inState(state: Order['state']): Entry[] {
    return [...this.#open].filter(({ order }) => order.state === state);
  }

  #amount({ order }: Entry): Decimal {
    return this.#pool.amountOn(order, this.#now.day);
  }

  #highest(): Decimal {
    return this.#inState('active').reduce((highest, entry) => max(highest, this.#amount(entry)), ZERO);
  }

  #covers(amount: Decimal): boolean {
    return cents(this.#concluded.plus(amount)).lte(this.#pool.collateralOn(this.#now.day));
  }

  #test(entry: Entry, kind: Rejection['kind']): void {
    const amount = this.#amount(entry);
    const { day, seq } = this.#now;
    const isBlocked = kind === 'refused' && this.#pool.isBlockedOn(day);
    if (!isBlocked && (entry.order.required === undefined || this.#covers(amount))) return;
    const rejection: Rejection = {
      ...{ kind, day, seq, required: money(amount), concluded: money(this.#concluded) },
      collateral: money(this.#pool.collateralOn(day)),
      ...(isBlocked ? { isBlocked } : this.#pool.inDoubt && { provisional: true }),
    };
    this.#close(entry, { state: kind, rejection });
  }

  #close(entry: Entry, outcome: Partial<Order>): void {
    if (entry.order.state === 'concluded') this.#concluded = this.#concluded.minus(this.#amount(entry));
    entry.order = { ...entry.order, ...outcome };
    this.#open.delete(entry);
  }
}
