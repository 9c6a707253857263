import { onDay } from '../../../clearing/context.ts';
import { cashValue, collateralValue, type Holding } from '../../../clearing/cover/requirement.ts';
import type { Waterfall } from '../../../clearing/defaults/waterfall.ts';
import { toGoOf } from '../../../clearing/releases/progress.ts';
import { type Day, eachDay } from '../../../core/day.ts';
import { figure, finding, sourcesOf } from '../../../core/explanation.ts';
import { cents, type Decimal, decimal, max, min, percentOf, ZERO } from '../../../core/money.ts';
import { asDay, asMoney, say, type Text } from '../../../wording/draft.ts';
import type { MemberCover } from '../cover.ts';
import { debtsOn } from '../default/debts.ts';
import { Notes } from '../notes.ts';
import { P } from '../parameters.ts';
import { required } from '../requirement/required.ts';
import { type View, viewOf } from '../view.ts';
import { heldBack } from './releasable.ts';
import { freeOf, partOf, type Release } from './release-terms.ts';
import { holdingOf, itemName } from './valuation.ts';
import type { Vault } from './vault.ts';

/** What a member's requests are judged against. */
export interface Grounds {
  readonly view: View;
  readonly cover: MemberCover;
  readonly vault: Vault;
  readonly waterfalls: readonly Waterfall[];
}

/** The cover of a day, by what is known now. What is announced to leave is taken off; what is to come is not here yet. */
function coverOn({ view, cover, vault, waterfalls }: Grounds, day: Day, leaving: readonly Release[]) {
  const later = day > view.date ? viewOf(onDay(view, day), new Notes()) : view;
  const who = later.representatives.get(cover.who.member) ?? cover.who;
  const needed = required(later, who, debtsOn(later.date, who, waterfalls));
  const holdings = cover.held.map(({ item, holding }): Holding => {
    const [size, then] = [vault.left(item), vault.item(item.member, item.id, day)];
    if (!then || size.isZero()) return { ...holding, value: ZERO };
    const free = holding.value.times(freeOf(item.id, size, leaving)).div(size);
    return { ...holding, value: min(free, holdingOf(later, who, then, vault).value) };
  });
  const cashRequired = cents(percentOf(later.parameters.decimal(P.cashPct, who).value, needed.basic.value));
  const [collateral, cash] = [collateralValue(holdings), cashValue(holdings)];
  const [short, cashShort] = [cents(needed.value).minus(collateral), cashRequired.minus(cash)];
  return { day, required: cents(needed.value), cashRequired, collateral, cash, short, cashShort };
}

export interface Verdict extends Pick<Release, 'explanation'> {
  readonly objection?: Text;
  readonly part?: Decimal;
}

/** Section 5: tests a release on each day through its return, after those that were allowed before it. */
export function testRelease(grounds: Grounds, release: Release, earlier: readonly Release[]): Verdict {
  const { view, cover, vault } = grounds;
  const { request } = release;
  const item = vault.item(request.member, request.collateral, view.today);
  if (!item) return { objection: 'No item of this id is on deposit' };
  if (partOf(request) !== undefined && (item.kind === 'gas' ? request.quantity_mwh : request.amount) === undefined) {
    return { objection: 'A part of stored gas is asked for in MWh, and a part of any other item in euros' };
  }
  const size = freeOf(item.id, vault.left(item), earlier);
  const asked = item.kind === 'gas' ? request.quantity_mwh : request.amount;
  const part = asked === undefined ? size : release.allowed ? toGoOf(release) : decimal(asked);
  if (size.isZero() || part.gt(size)) return { objection: 'It asks for more than is left of the item' };
  const held = heldBack(cover.who, cover.owed);
  if (held) return { objection: held };
  const leaving = [...earlier, { ...release, allowed: { size: part.toFixed(), on: view.today }, returns: [] }];
  const worst = eachDay({ from: view.today, to: release.returnOn })
    .map((day) => coverOn(grounds, day, leaving))
    .reduce((most, next) => (max(next.short, next.cashShort).gt(max(most.short, most.cashShort)) ? next : most));
  const short = max(worst.short, worst.cashShort, 0);
  const explanation = figure('Shortfall after the release', short, 'EUR', {
    article: 'Section 5',
    sources: sourcesOf([request]),
    parts: [
      figure(`To be released of ${itemName(item)}`, part, item.kind === 'gas' ? 'MWh' : 'EUR'),
      finding('Day with the least cover', worst.day),
      figure('Collateral requirement', worst.required, 'EUR'),
      figure('Collateral that would remain', worst.collateral, 'EUR'),
      figure('Required in guarantees, pledged cash or cash', worst.cashRequired, 'EUR', { article: 'Section 3.1' }),
      figure('What would remain of those', worst.cash, 'EUR'),
    ],
  });
  if (short.isZero()) return { explanation, part };
  const lacks = worst.short.gte(worst.cashShort) ? 'requirement' : 'basic-part';
  const when = worst.day === view.today ? '' : say('release-on-day', { day: asDay(worst.day) });
  return { explanation, objection: say(`release-short-${lacks}`, { amount: asMoney(short), onDay: when }) };
}
