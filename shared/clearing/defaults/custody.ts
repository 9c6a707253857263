import { decimal, money } from '../../core/money.ts';
import { collateral } from '../datasets.ts';
import { realisations } from '../guarantees/payouts.ts';
import type { Context } from '../market.ts';
import type { CustodyRules } from '../movements/movement.ts';
import type { Item } from '../payments/typed.ts';
import { type Pledged, Vault } from './vault.ts';

/** What has been realised has left an item, and has not gone back to its member. */
export function custody(context: Context): CustodyRules {
  const vault = new Vault<Pledged>(context.facts.all(collateral), realisations(context));
  return {
    sizeOn: (holder, id, day) => vault.posted(holder, id, day),
    lotsOn(holder, id, day) {
      const item = vault.item(holder, id, day);
      return item?.kind === 'security' ? vault.lots(item) : undefined;
    },
    realisationsOf: (holder) =>
      vault.drawsOf(holder).map(({ item, item: { id, kind, currency, file, line }, day, size }) => ({
        ...{ holder, item: id, date: day, kind: 'realisation', file, line, drawnFrom: item as Item },
        ...(kind === 'gas'
          ? { unit: 'MWh', size: `-${size}` }
          : { unit: currency === 'BGN' ? currency : 'EUR', size: money(decimal(size).neg()) }),
      })),
    isRealisation: ({ kind, holder, item, date, size }) =>
      kind === 'return' && vault.isShownOn(holder, item, date, decimal(size).neg()),
  };
}

/** For a market whose items are just the amounts in their rows, until a default takes some. */
export const custodyIfRealised = (context: Context): CustodyRules | undefined =>
  realisations(context).length > 0 ? custody(context) : undefined;
