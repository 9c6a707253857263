import { onDay } from '../../../clearing/context.ts';
import { statedDeadline } from '../../../clearing/cover/deadlines.ts';
import type { Order } from '../../../clearing/defaults/rules.ts';
import { type Default, realisedOn } from '../../../clearing/defaults/terms.ts';
import type { Draw } from '../../../clearing/defaults/vault.ts';
import type { Gap } from '../../../clearing/missing/gaps.ts';
import { sortBy } from '../../../core/collections.ts';
import { addDays, type Day } from '../../../core/day.ts';
import { latest } from '../../../core/days.ts';
import { type Decimal, decimal } from '../../../core/money.ts';
import type { Moment } from '../../../core/time.ts';
import { realisable } from '../collateral/valuation.ts';
import type { Vault } from '../collateral/vault.ts';
import { type Item, KINDS } from '../datasets.ts';
import { contradiction, Notes } from '../notes.ts';
import { P } from '../parameters.ts';
import { gapsOf, type View, viewOf } from '../view.ts';

/** Another day's view, with needs of its own. */
export const viewOn = (view: View, day: Day): View => viewOf(onDay(view, day), new Notes());

/** The deadline for the liable members' transfers (section 7). It counts from the day on which they are asked. */
export function contributionsDue(view: View, row: Default, askedOn: Day): Moment {
  const { parameters, calendar } = onDay(view, realisedOn(row));
  const days = parameters.integer(P.contributionBankingDays).value;
  const due = row.contributions_due ?? calendar.addWorkingDays(latest(realisedOn(row), askedOn), days);
  return statedDeadline(view, due, parameters.text(P.deadlineTime).value);
}

/** In the order of realisation. A row that releases or restates an item on the day itself describes it afterwards. */
function realisableOn(vault: Vault, member: string, day: Day): Item[] {
  const before = vault.items(member, addDays(day, -1));
  const added = vault.items(member, day).filter(({ id }) => !before.some((item) => item.id === id));
  return sortBy([...before, ...added], ({ kind }) => KINDS.indexOf(kind));
}

/** What an order takes of a member's collateral, as valued on its day. It does not hold if there are gaps. */
export function realise(view: View, vault: Vault, { member, day, amount, proceeds = [], paid }: Order) {
  const then = viewOn(view, day);
  const who = then.representatives.get(member);
  const stranger = `A default realises collateral of ${member}, which is not a member on ${day}.`;
  if (!who) return { draws: [] as Draw[], gaps: [contradiction(stranger, member)] as Gap[] };
  const worth = (item: Item, left: Decimal): Decimal =>
    decimal(proceeds.find((row) => row.collateral === item.id)?.amount ?? realisable(then, who, item, left));
  const draws = vault.drawsFor(realisableOn(vault, member, day), day, amount, worth, { paid });
  return { draws, gaps: gapsOf(then) };
}
