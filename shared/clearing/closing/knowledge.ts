import { distinct, groupBy } from '../../core/collections.ts';
import { ALWAYS, type Day, type DayRange } from '../../core/day.ts';
import type { Context } from '../market.ts';
import { type Holder, holderOf } from '../members/holder.ts';
import { holderOfAccount } from '../members/roster.ts';
import { custodyOf } from '../movements/custody.ts';
import { type History, itemKey, type Movement } from '../movements/movement.ts';
import { attribute } from '../payments/attribute.ts';
import { bookedMovements } from '../payments/cash.ts';
import { DEFAULT_PURPOSE, DEMAND_PURPOSE } from '../payments/rules.ts';
import type { Item } from '../payments/typed.ts';
import { type Knowledge, type Line, NOBODY, netted, reversed } from './books.ts';
import { type Booked, bookedAs, entriesFor, referenceOf } from './entry-lines.ts';
import { fundLines } from './fund-lines.ts';
import { type Change, itemLines, restatementsOf, rowOn, type Stay } from './item-lines.ts';

/** Whose an account is on a day up to the context's. One that no file declares is nobody's. */
export function holderOn({ market, roster }: Context, holder: string, day: Day): Holder {
  if (market.payments?.perMember) return { member: holder, account: null };
  const owner = roster.formerHolders(holder).find(({ on }) => on > day) ?? holderOfAccount(roster, holder);
  return { member: owner?.member ?? '', account: holder };
}

/** An item changes place with its account, and when a row gives it another pool or kind. */
function staysOf(context: Context, { holder, item, pool }: Movement, all: readonly Item[]): Stay[] {
  const { pools = [] } = context.market.payments ?? {};
  const areAlike = all.every((row) => row.kind === all[0]?.kind && row.pool === all[0]?.pool);
  const rows = areAlike ? all.slice(0, 1) : all;
  const handovers = context.roster.formerHolders(holder).map(({ on }) => on);
  const stays = distinct([ALWAYS, ...handovers, ...rows.flatMap(({ from }) => from ?? [])])
    .sort()
    .map((from) => {
      const row = rowOn(rows, from);
      const own = pools.find((one) => one === (row ? row.pool : pool)) ?? null;
      return { ...holderOn(context, holder, from), pool: own, asset: row?.kind ?? 'cash', item, from };
    });
  const where = (stay?: Stay): string => JSON.stringify(stay && [stay.member, stay.pool, stay.asset]);
  return stays.filter((stay, at) => where(stay) !== where(stays[at - 1]));
}

/** A bank entry that is no member's. */
const houseLine = (line: Booked, asset: string, item = asset): Line => ({
  ...NOBODY,
  asset,
  item,
  unit: 'EUR',
  ...line,
});

/** What the house has realised of a member's money is still in the bank, and no longer the member's. */
function realisedOf(line: Line): Line[] {
  const asset = line.kind === 'realisation' && { cash: 'realised', fund: 'fund-used' }[line.asset];
  return asset ? [{ ...reversed(line), ...NOBODY, asset, item: asset }] : [];
}

/** The lines up to the end of some days, from the context of the last. Those before the first add up to its opening. */
export function knowledgeOf(context: Context, { movements, rows }: History, range: DayRange): Knowledge {
  const custody = custodyOf(context);
  const attributed = attribute(context.market, context.facts);
  const { owned, reversed: undone, unmatched } = attributed;
  const payments = new Map([...undone.toReversed(), ...owned].map((one) => [one.id, one]));
  const changeOf = ({ date, kind, size, unit, entry, item, file, line, corrects }: Movement): Change => {
    const payment = entry && payments.get(entry);
    const reference = payment ? referenceOf(payment) : (entry ?? item);
    return { date, kind, size, unit, entry, reference, source: `${file}:${line}`, valueDay: corrects };
  };
  const items = [...groupBy(movements, ({ holder, item }) => itemKey(holder, item))].flatMap(([key, own]) => {
    const [first] = own;
    if (!first) return [];
    const current = custody.rowsOf(first.holder).filter(({ id }) => id === first.item);
    const changes = [...own.map(changeOf), ...restatementsOf(custody, first.holder, current)];
    return itemLines(changes, staysOf(context, first, rows.get(key) ?? []));
  });
  const unallocated = unmatched
    .filter(({ canCount, mayRepeat }) => canCount && !mayRepeat)
    .map((one) => houseLine(bookedAs(one), 'unallocated', one.id));
  const rules = context.market.custody?.(context);
  const paidOut = bookedMovements(context.facts)
    .filter((one) => rules?.isRealisation(one))
    .map(
      (one): Line => ({
        ...changeOf(one),
        ...NOBODY,
        asset: 'realised',
        item: 'realised',
        concerns: holderOn(context, one.holder, one.date).member,
      }),
    );
  const ofDefaults = Object.entries({ demanded: DEMAND_PURPOSE, settled: DEFAULT_PURPOSE }).flatMap(
    ([asset, purpose]) =>
      entriesFor(attributed, purpose).map(({ member, line }) => ({ ...houseLine(line, asset), concerns: member })),
  );
  const held = [...items, ...fundLines(context, range)];
  return {
    lines: netted(
      [...held, ...held.flatMap(realisedOf), ...paidOut, ...ofDefaults, ...unallocated].filter(
        ({ date }) => date <= range.to,
      ),
    ),
    termsOf(place, day) {
      const row = rowOn(rows.get(itemKey(holderOf(place), place.item)) ?? [], day);
      return { issuer: row?.issuer as string | undefined, expiresOn: row?.expires_on as Day | undefined };
    },
  };
}
