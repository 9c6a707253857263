import type { Day } from '../../core/day.ts';
import type { Explained } from '../../core/explanation.ts';
import { type Decimal, decimal, type Money, max, min, type Numeric, sum, ZERO } from '../../core/money.ts';
import { epochMs, type Moment } from '../../core/time.ts';
import { proRata } from './pro-rata.ts';
import { type Default, type DefaultTerms, dayOf, type Layer, type Receipt } from './terms.ts';
import { type Draw, raised } from './vault.ts';

/** One member's part in a default. */
export interface Liability {
  readonly member: string;
  readonly basic: Explained<Decimal>;
  readonly room?: Money;
  readonly share: Decimal;
  readonly due: Moment;
  /** Where its share came out of a fund: what it has paid in again. */
  transferred: Decimal;
  /** Transferred beyond what it owed. This is no part of the cover pool. */
  overpaid: Decimal;
  readonly draws: Draw[];
  /** Recoveries that cancelled what it had not yet paid. */
  setOff: Decimal;
  repaid: Decimal;
  /** It has left the fund, and is asked for nothing. */
  isGone?: boolean;
}

export interface Recovery {
  readonly receipt: Receipt;
  /** What the liable members together still bore before it. */
  readonly borne: Decimal;
  readonly returns: ReadonlyMap<string, { borne: Decimal; setOff: Decimal; repaid: Decimal }>;
  /** What went back to each layer. */
  readonly toLayers: ReadonlyMap<Layer, Decimal>;
  readonly toUncovered: Decimal;
  /** Beyond the whole debt: it goes back to the defaulter. */
  readonly surplus: Decimal;
}

type Repaid = Layer | 'uncovered';

export const stillOwing = (part: Liability): Decimal =>
  part.isGone ? ZERO : part.share.minus(part.transferred).minus(raised(part.draws)).minus(part.setOff);

/** The balances of one default on a day, from the ledger alone. Every amount is in whole cents. */
export class Waterfall {
  readonly row: Default;
  readonly account: string | undefined;
  /** Paid by the defaulter between the default and the realisation. */
  readonly paidBefore: Decimal;
  readonly draws: readonly Draw[];
  /** What the defaulter's collateral left unpaid. */
  readonly loss: Decimal;
  readonly totalBasic: Decimal;
  readonly liabilities: ReadonlyMap<string, Liability>;
  readonly due: Moment;
  readonly shared: Decimal;
  /** What is not shared out yet, for lack of data. */
  readonly unshared: Decimal;
  /** What each layer bore, in order. */
  readonly layers: ReadonlyMap<Layer, Decimal>;
  /** What no layer could bear. */
  readonly uncovered: Decimal;
  readonly recoveries: Recovery[] = [];
  /** What members have transferred beyond their shares, or for a share that is withdrawn. */
  readonly owedBack: ReadonlyMap<string, Decimal>;

  /** `lacking` is what members have yet to pay into the fund on the day, where there is one. */
  constructor(terms: DefaultTerms, day: Day, lacking?: ReadonlyMap<string, Numeric>) {
    const { row, paidBefore, draws, shares, askedBefore = [], due, dueFor, entries } = terms;
    this.row = row;
    this.account = terms.account;
    this.due = due;
    this.paidBefore = decimal(paidBefore);
    this.draws = draws;
    this.loss = decimal(row.amount).minus(paidBefore).minus(raised(draws));
    const untouched = { transferred: ZERO, overpaid: ZERO, setOff: ZERO, repaid: ZERO };
    const later = new Map(dueFor?.filter(([, own]) => epochMs(own) > epochMs(due)));
    const parts = (shares ?? []).map(({ member, basic, room, share }): Liability => {
      return {
        member,
        basic: { value: decimal(basic.value), explanation: basic },
        room,
        share: decimal(share),
        due: later.get(member) ?? due,
        draws: [],
        ...untouched,
      };
    });
    this.liabilities = new Map(parts.map((part) => [part.member, part]));
    this.totalBasic = sum(parts.map(({ basic }) => basic.value));
    this.shared = sum(parts.map(({ share }) => share));
    this.unshared = shares ? ZERO : this.loss;
    this.layers = new Map(
      terms.layers?.map(([layer, amount]) => [layer, decimal(amount)]) ?? [['members', this.shared]],
    );
    this.uncovered = this.loss.minus(sum(this.layers.values())).minus(this.unshared);
    // Without a fund, the liable members have taken the claim over, and so come before the house.
    const order: Repaid[] = terms.layers
      ? ['uncovered', ...[...this.layers.keys()].reverse()]
      : ['members', 'uncovered'];
    const freed = new Map(
      askedBefore.flatMap(([member, repaid]) =>
        this.liabilities.has(member) ? [] : [[member, decimal(repaid).neg()]],
      ),
    );
    for (const entry of entries.filter((one) => dayOf(one) <= day)) {
      if ('receipt' in entry) {
        if (entry.lacking) this.#replenish(new Map(entry.lacking));
        this.#recover(entry.receipt, order);
      } else {
        const { member, source, amount = 0 } = entry.contribution;
        const part = this.liabilities.get(member);
        if (part && source === 'transfer') this.#transfer(part, decimal(amount));
        else if (part) part.draws.push(...entry.draws);
        else if (source === 'transfer') freed.set(member, decimal(amount).plus(freed.get(member) ?? 0));
      }
    }
    if (lacking) this.#replenish(lacking);
    const over = parts.map(({ member, overpaid }) => [member, overpaid] as const);
    this.owedBack = new Map([...over, ...freed].filter(([, amount]) => amount.gt(0)));
  }

  borneBy(layer: Layer): Decimal {
    return this.layers.get(layer) ?? ZERO;
  }

  /** What a layer has borne and not got back. */
  outstanding(layer: Repaid): Decimal {
    const back = this.recoveries.map((one) =>
      layer === 'uncovered' ? one.toUncovered : (one.toLayers.get(layer) ?? 0),
    );
    return (layer === 'uncovered' ? this.uncovered : this.borneBy(layer)).minus(sum(back));
  }

  /** What the defaulter has still to pay, to the liable members or to the house. Its own fund share was its own money. */
  get debt(): Decimal {
    const others = [...this.layers.keys()].filter((layer) => layer !== 'ownFundShare');
    return sum([...others, 'uncovered' as const].map((layer) => this.outstanding(layer))).plus(this.unshared);
  }

  /** A member that lacks less of its fund share than it lost has paid the rest in again. One that is not listed has left. */
  #replenish(lacking: ReadonlyMap<string, Numeric>): void {
    for (const part of this.liabilities.values()) {
      const lack = lacking.get(part.member);
      part.isGone = lack === undefined;
      if (lack !== undefined) part.transferred = max(part.share.minus(part.setOff).minus(lack), 0);
    }
  }

  #transfer(part: Liability, amount: Decimal): void {
    const applied = min(amount, stillOwing(part));
    part.transferred = part.transferred.plus(applied);
    part.overpaid = part.overpaid.plus(amount.minus(applied));
  }

  /** Each layer in turn is made whole. The liable members share theirs by what each still bears. */
  #recover(receipt: Receipt, order: readonly Repaid[]): void {
    const toLayers = new Map<Layer, Decimal>();
    let [left, toUncovered] = [decimal(receipt.amount), ZERO];
    for (const layer of order) {
      const back = min(left, this.outstanding(layer));
      left = left.minus(back);
      if (layer === 'uncovered') toUncovered = back;
      else toLayers.set(layer, back);
    }
    const parts = [...this.liabilities.values()];
    const borne = new Map(parts.map((part) => [part.member, part.share.minus(part.setOff).minus(part.repaid)]));
    const shares = proRata(toLayers.get('members') ?? ZERO, borne);
    const returns = parts.map((part) => {
      const share = shares.get(part.member) ?? ZERO;
      const setOff = min(share, stillOwing(part));
      const repaid = share.minus(setOff);
      part.setOff = part.setOff.plus(setOff);
      part.repaid = part.repaid.plus(repaid);
      return [part.member, { borne: borne.get(part.member) ?? ZERO, setOff, repaid }] as const;
    });
    this.recoveries.push({
      receipt,
      borne: sum(borne.values()),
      returns: new Map(returns),
      toLayers,
      toUncovered,
      surplus: left,
    });
  }
}
