import { isInDoubt } from '../../../clearing/defaults/carry-out.ts';
import type { Bearers } from '../../../clearing/defaults/rules.ts';
import type { Default, DefaultTerms } from '../../../clearing/defaults/terms.ts';
import { raised } from '../../../clearing/defaults/vault.ts';
import { stillOwing, Waterfall } from '../../../clearing/defaults/waterfall.ts';
import { realisations } from '../../../clearing/guarantees/payouts.ts';
import { type Decimal, max, min, money, sum } from '../../../core/money.ts';
import { addedSince, realisable } from '../collateral/valuation.ts';
import { type Vault, vaultOf } from '../collateral/vault.ts';
import { contradiction } from '../notes.ts';
import type { Representative } from '../representatives.ts';
import { basicCollateral } from '../requirement/required.ts';
import { topUpDeadline } from '../shortfall/deadlines.ts';
import { gapsOf, type View } from '../view.ts';
import { viewOn } from './realisation.ts';

/** Section 7: each active member that is not in default itself is liable with its basic collateral. */
export function liableFor(view: View, row: Default, all: readonly DefaultTerms[], filed: readonly Default[]): Bearers {
  const day = row.defaulted_on;
  const then = viewOn(view, day);
  const others = all.map((terms) => new Waterfall(terms, day));
  const inDefault = new Set([
    ...others.flatMap((other) => (other.row.defaulted_on <= day && other.debt.gt(0) ? other.row.member : [])),
    ...[...others.map((other) => other.row), ...filed].flatMap((other) =>
      other.defaulted_on === day ? other.member : [],
    ),
  ]);
  const vault = vaultOf(view, realisations(view, all)).through(day);
  const liable = [...then.representatives.values()]
    .filter((who) => who.active.length > 0 && !inDefault.has(who.member))
    .map((who) => {
      const basic = basicCollateral(then, who);
      const room = roomOf(then, who, basic.value, others, vault);
      return { member: who.member, basic: basic.explanation, room: room.lt(basic.value) ? money(room) : undefined };
    });
  const gaps = gapsOf(then);
  const isComplete = gaps.length === 0 && !liable.some(({ member }) => isInDoubt(view, member));
  const waits = contradiction(`Default ${row.id} is not shared out until every liable member's data is complete.`);
  return { liable: () => liable, gaps: isComplete ? [] : [...gaps, waits] };
}

/**
 * What other defaults have left of a member's basic collateral on the view's day. A share uses it up until it has been
 * transferred, or realised and topped up. Once the time for that has passed, collateral that was spare will do.
 */
function roomOf(view: View, who: Representative, basic: Decimal, others: readonly Waterfall[], vault: Vault) {
  const parts = others.flatMap(({ row, liabilities }) => {
    const part = liabilities.get(who.member);
    return part ? { part, isSameDay: row.defaulted_on === view.date } : [];
  });
  const owing = sum(parts.map(({ part, isSameDay }) => (isSameDay ? part.share : stillOwing(part))));
  const draws = parts.flatMap(({ part, isSameDay }) => (isSameDay ? [] : part.draws));
  const [first] = draws.map(({ day }) => day).sort();
  if (!first) return max(basic.minus(owing), 0);
  const held = vault.items(who.member, view.date).map((item) => ({
    item,
    value: realisable(view, who, item, vault.left(item)),
  }));
  const recent = draws.filter(({ day }) => topUpDeadline(view, who.member, day).slice(0, 10) >= view.date);
  const [since = first] = recent.map(({ day }) => day).sort();
  const awaited = raised(recent).minus(addedSince(vault, held, since));
  const lacking = min(raised(draws), basic.minus(sum(held.map(({ value }) => value))));
  return max(basic.minus(owing).minus(max(awaited, lacking, 0)), 0).toDecimalPlaces(2);
}
