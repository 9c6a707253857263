import { groupBy } from '../../core/collections.ts';
import { type Decimal, type Money, money, sum, ZERO } from '../../core/money.ts';
import { proRata } from './pro-rata.ts';
import type { Bearers, Loss } from './rules.ts';
import { shareOut } from './sharing.ts';
import type { Layer, Share } from './terms.ts';

export interface Borne {
  shares: Share[];
  readonly layers: [layer: Layer, amount: Money][];
}

/** Runs the losses of one day's defaults down the layers. Where a layer does not suffice, they divide it pro rata. */
export function bear(losses: readonly Loss[], layers: readonly Layer[], bearers: Bearers): Map<string, Borne> {
  const borne = new Map(losses.map(({ id }): [string, Borne] => [id, { shares: [], layers: [] }]));
  const left = new Map(losses.map(({ id, amount }) => [id, amount]));
  const used = new Map<string, Decimal>();

  function fromMembers(): Map<string, Decimal> {
    const open = new Map([...left].filter(([, amount]) => amount.gt(0)));
    const shared = open.size > 0 ? shareOut(open, bearers.liable(used)) : new Map<string, Share[]>();
    for (const [id, one] of borne) one.shares = shared.get(id) ?? [];
    return new Map([...shared].map(([id, shares]) => [id, sum(shares.map(({ share }) => share))]));
  }

  function fromResource(layer: Exclude<Layer, 'members'>): Map<string, Decimal> {
    const isOwn = layer === 'ownFundShare';
    return new Map(
      [...groupBy(losses, ({ member }) => (isOwn ? member : ''))].flatMap(([member, own]) => {
        const open = new Map(own.map(({ id }) => [id, left.get(id) ?? ZERO]));
        const taken = proRata(bearers.available?.(layer, member) ?? ZERO, open);
        if (isOwn) used.set(member, sum(taken.values()));
        return [...taken];
      }),
    );
  }

  for (const layer of layers) {
    const taken = layer === 'members' ? fromMembers() : fromResource(layer);
    for (const [id, amount] of left) {
      borne.get(id)?.layers.push([layer, money(taken.get(id) ?? 0)]);
      left.set(id, amount.minus(taken.get(id) ?? 0));
    }
  }
  return borne;
}
