import type { Holding } from '../../../clearing/cover/requirement.ts';
import type { Pledged } from '../../../clearing/defaults/vault.ts';
import { raised, sizeOf } from '../../../clearing/defaults/vault.ts';
import type { Day } from '../../../core/day.ts';
import { type Explanation, figure, sourcesOf } from '../../../core/explanation.ts';
import { type Decimal, decimal, formatMoney, max, min, percentOf, sum, ZERO } from '../../../core/money.ts';
import type { Item } from '../datasets.ts';
import { gasPriceDays } from '../exchange-prices.ts';
import { P } from '../parameters.ts';
import type { Representative } from '../representatives.ts';
import type { View } from '../view.ts';
import { KIND_NAMES } from '../wording.ts';
import { isOutsideEu, lastDayBefore, objectionTo, replaceCashBy, worthless } from './eligibility.ts';
import type { Vault } from './vault.ts';

export const itemName = ({ kind, id }: Pick<Pledged, 'kind' | 'id'>): string =>
  `${KIND_NAMES[kind as Item['kind']]} ${id}`;
export const countsAsCash = ({ kind }: Pledged): boolean => kind !== 'gas' && kind !== 'security';
const unitOf = ({ kind }: Item): string => (kind === 'gas' ? 'MWh' : 'EUR');

interface Haircut {
  readonly face: Decimal;
  readonly value: Decimal;
  readonly article?: string;
  readonly note?: string;
  readonly parts: readonly Explanation[];
}

/** What a part of an item counts for, if the item is eligible. */
function afterHaircut(view: View, who: Representative, item: Item, size: Decimal): Haircut {
  if (item.kind === 'security') {
    const share = view.parameters.decimal(isOutsideEu(who) ? P.securityOutsideEuPct : P.securityPct, who);
    const { article } = share.explanation;
    const note = `A security counts at ${share.value}% of its market value`;
    return { face: size, value: percentOf(share.value, size), article, note, parts: [share.explanation] };
  }
  if (item.kind !== 'gas' || size.isZero()) return { face: size, value: size, parts: [] };
  const share = view.parameters.decimal(P.gasPct, who);
  const price = view.prices.lowest(gasPriceDays(view), who.member);
  const face = size.times(max(price.value, 0));
  return {
    face,
    value: percentOf(share.value, face),
    article: share.explanation.article,
    note: `${size.toDecimalPlaces(3)} MWh count at ${share.value}% of the lowest recent exchange price`,
    parts: [price.explanation, share.explanation],
  };
}

/** An item that no longer qualifies as cover, such as a guarantee with a year to run, can still be realised. */
export function realisable(view: View, who: Representative, item: Item, left: Decimal): Decimal {
  return worthless(item, view.date) ? ZERO : afterHaircut(view, who, item, left).value;
}

export function holdingOf(view: View, who: Representative, item: Item, vault: Vault): Holding {
  const [left, draws] = [vault.left(item), vault.drawsOn(item)];
  const taken = vault.realised(item.member, item.id);
  const objection = objectionTo(view, who, item);
  // Gas that does not count needs no price.
  const { face, value, article, note, parts }: Haircut = objection
    ? {
        face: item.kind === 'gas' ? ZERO : left,
        value: ZERO,
        article: objection.article,
        note: `Counts for nothing: ${objection.reason}`,
        parts: objection.parts ?? [],
      }
    : afterHaircut(view, who, item, left);
  const realised = draws.length > 0 && `${formatMoney(raised(draws))} has been realised from it`;
  const sources = sourcesOf([item]);
  const steps = [
    ...draws.map(({ day, size }) =>
      figure(`Realised on ${day}`, decimal(size).neg(), unitOf(item), { article: 'Section 6' }),
    ),
    ...parts,
  ];
  return {
    id: item.id,
    kind: item.kind,
    issuer: item.issuer,
    face,
    value,
    units: item.kind === 'security' ? vault.lots(item).toFixed() : item.kind === 'gas' ? left.toFixed() : undefined,
    realised: item.kind !== 'security' && taken.gt(0) ? taken.toFixed() : undefined,
    asCash: countsAsCash(item),
    lastDay: value.gt(0) ? lastDayOf(view, item) : undefined,
    explanation: figure(itemName(item), value, 'EUR', {
      article,
      note: [realised, note].filter(Boolean).join('. ') || undefined,
      ...(value.eq(sizeOf(item)) && steps.length === 0
        ? { sources }
        : { parts: [figure('Deposited', sizeOf(item), unitOf(item), { sources }), ...steps] }),
    }),
  };
}

/** How much of these items' value has been deposited after a day, as new items or as additions. */
export function addedSince(vault: Vault, held: readonly { item: Item; value: Decimal }[], day: Day): Decimal {
  return sum(
    held.map(({ item, value }) => {
      const before = vault.item(item.member, item.id, day);
      if (!before || value.isZero()) return value;
      const [now, then] =
        item.kind === 'security' ? [vault.lots(item), vault.lots(before)] : [vault.left(item), vault.left(before, day)];
      return min(value, max(value.times(now.minus(then)).div(now), 0));
    }),
  );
}

function lastDayOf(view: View, item: Item): Day | undefined {
  const { parameters } = view;
  if (item.kind === 'cash')
    return parameters.flag(P.lateCashCounts, item).value ? undefined : replaceCashBy(view, item);
  if (!item.expires_on || (item.kind !== 'guarantee' && item.kind !== 'security')) return undefined;
  const least = item.kind === 'guarantee' ? P.guaranteeMinMonths : P.securityMinMonths;
  return lastDayBefore(item.expires_on, parameters.integer(least, item).value);
}
