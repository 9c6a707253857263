import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import { addDays, type Day } from '../../core/day.ts';
import { inForce } from '../../core/facts.ts';
import { type Decimal, decimal, money, sum } from '../../core/money.ts';
import type { Commitments } from '../commitments/commitments.ts';
import { events } from '../datasets.ts';
import { contributions } from '../funds/datasets.ts';
import type { Context } from '../market.ts';
import { bankFrom } from '../payments/house.ts';
import { allDefaults, DEFAULT, type DefaultTerms, type FundMove, realisedOn } from './terms.ts';
import { unshown } from './unshown.ts';
import { Waterfall } from './waterfall.ts';

/** All that defaults have taken from the members' fund balances or given back, earliest first. */
export const fundMovesOf = (commitments: Commitments): (FundMove & { readonly default: string })[] =>
  sortBy(
    allDefaults(commitments).flatMap(({ row, fundMoves = [] }) =>
      fundMoves.map((one) => ({ ...one, default: row.id })),
    ),
    ({ recordedOn }) => recordedOn,
    ({ day }) => day,
  );

type Move = Pick<FundMove, 'member' | 'day'> & { readonly amount: Decimal };

function movesIn(waterfall: Waterfall): Move[] {
  const { row, liabilities, recoveries } = waterfall;
  const day = realisedOn(row);
  return [
    { member: row.member, day, amount: waterfall.borneBy('ownFundShare').neg() },
    ...[...liabilities.values()].map(({ member, share }) => ({ member, day, amount: share.neg() })),
    ...recoveries.flatMap(({ receipt: { received_on: day }, returns, toLayers }) => [
      ...[...returns].map(([member, { setOff, repaid }]) => ({ member, day, amount: setOff.plus(repaid) })),
      { member: row.member, day, amount: decimal(toLayers.get('ownFundShare') ?? 0) },
    ]),
  ];
}

const rowsBetween = (rows: readonly Fact<typeof contributions>[], day: Day, filedOn: Day) =>
  sortBy(
    rows.flatMap(({ from = '', amount: size }) => (day < from && from <= filedOn ? { from, size } : [])),
    ({ from }) => from,
  );

/** The last row between a move's day and its filing. Where a balance has fallen meanwhile, that may be the move itself. */
function lastWithout(since: readonly NonNullable<FundMove['seen']>[], stood: FundMove['stood']) {
  return since.some(({ size }, at) => decimal(size).lt((since[at - 1] ?? stood).size)) ? undefined : since.at(-1);
}

/** The terms with their moves. Those in the ledger stand, and any difference is a further one: a row may show the first. */
export function withFundMoves({ commitments, facts, ledger, today }: Context, terms: DefaultTerms): DefaultTerms {
  const known = commitments.get(DEFAULT, terms.row.id)?.terms.fundMoves ?? [];
  const undone = known.map((one): Move => ({ ...one, amount: decimal(one.amount).neg() }));
  const all = groupBy([...movesIn(new Waterfall(terms, today)), ...undone], ({ member, day }) => `${day} ${member}`);
  const rows = groupBy(facts.all(contributions), ({ member }) => member);
  const added = [...all.values()].flatMap((same): FundMove[] => {
    const amount = sum(same.map((one) => one.amount));
    if (!same[0] || amount.isZero()) return [];
    const { member, day } = same[0];
    // When the loss was first shared out, it was settled which falls are that loss.
    const isLoss = known.length === 0 && day === realisedOn(terms.row);
    const isShown = isLoss && terms.shownBy?.includes(member);
    const row = inForce(rows.get(member) ?? [], isShown ? addDays(day, -1) : day, () => member).get(member);
    const stood = { from: row?.from, size: row?.amount ?? '0' };
    const recordedOn = ledger.on ? today : day;
    const since = isShown ? [] : rowsBetween(rows.get(member) ?? [], day, recordedOn);
    const seen = isLoss ? since.at(-1) : lastWithout(since, stood);
    return [{ member, day, amount: money(amount), recordedOn, stood, seen }];
  });
  return { ...terms, fundMoves: [...known, ...added] };
}

/** What must still be added to each balance that the files give for a day. An absorbed member's goes to its receiver. */
export function unshownMoves({ commitments, facts }: Context, day: Day): Map<string, Decimal> {
  const moves = fundMovesOf(commitments).filter((one) => one.day <= day);
  if (moves.length === 0) return new Map();
  const rows = groupBy(facts.all(contributions), ({ member }) => member);
  const mergers = sortBy(
    facts.all(events).filter(({ kind, date }) => kind === 'merger' && date <= day),
    ({ date }) => date,
  );
  const banked = bankFrom(facts) ?? '9';
  const net = distinct(moves.map(({ member }) => member)).map((first) => {
    let [member, own] = [first, rows.get(first) ?? []];
    for (const { date, member: absorbed, to_member: heir = '' } of mergers)
      if (absorbed === member)
        [member, own] = [heir, [...own, ...(rows.get(heir) ?? []).filter(({ from = '' }) => from >= date)]];
    const dated = sortBy(own, ({ from = '' }) => from).filter(({ from = '' }) => from <= day);
    const stated = [...new Map(dated.map((row) => [row.from, row])).values()].map(({ from, amount }) => ({
      ...{ from, size: decimal(amount) },
      isBlind: (from ?? '') >= banked,
    }));
    const takings = moves.flatMap((one) => (one.member === first ? { ...one, size: decimal(one.amount).neg() } : []));
    return { member, amount: sum(unshown(stated, takings).map(({ amount }) => amount)) };
  });
  return new Map(
    [...groupBy(net, ({ member }) => member)].map(([id, own]) => [id, sum(own.map(({ amount }) => amount))]),
  );
}
