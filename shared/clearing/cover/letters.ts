import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import { ALWAYS, addDays, type Day } from '../../core/day.ts';
import { type Decimal, max, min, sum, ZERO } from '../../core/money.ts';
import type { collateral } from '../datasets.ts';
import { onDeposit, whyUnregistered } from './holdings.ts';

export type Item = Fact<typeof collateral>;

/** What one account has of one deposit of a letter. An increase is a new deposit, of the difference. */
export interface Allocation {
  readonly id: string;
  readonly account: string;
  readonly depositedOn: Day;
  readonly amount: Decimal;
  readonly standing: 'within the limit' | 'approved' | 'above the limit';
}

export interface LimitTest {
  /** Left out where no deposit is tested on its own day. */
  limitOn?(day: Day): Decimal;
  lastDay(item: Item): Day;
  /** The day from which an account's letters no longer count. */
  closedOn(account: string): Day | undefined;
}

export const totalOf = (parts: readonly Allocation[]): Decimal => sum(parts.map(({ amount }) => amount));
export const isAccepted = ({ standing }: Allocation): boolean => standing !== 'above the limit';

/** Moves a letter to its new allocation. An account gives up its latest deposits first, and what it gives up can go to another. */
function reallocate(before: readonly Allocation[], items: readonly Item[], day: Day) {
  const room = new Map(items.map((item) => [item.account, ZERO.plus(item.amount)]));
  const kept: Allocation[] = [];
  const place = (part: Allocation, account: string): Allocation => {
    const amount = min(part.amount, room.get(account) ?? 0);
    if (amount.gt(0)) kept.push({ ...part, account, amount });
    room.set(account, max((room.get(account) ?? ZERO).minus(amount), 0));
    return { ...part, amount: part.amount.minus(amount) };
  };
  const spare = before.map((part) => place(part, part.account));
  for (const part of spare) items.reduce((rest, { account }) => place(rest, account), part);
  const added = items.flatMap(({ id, account }): Allocation[] => {
    const amount = room.get(account) ?? ZERO;
    return amount.gt(0) ? [{ id, account, amount, depositedOn: day, standing: 'above the limit' }] : [];
  });
  return { kept: sortBy(kept, ({ depositedOn }) => depositedOn), added };
}

/** A letter's first rows speak for it since its deposit, even where the list that they are in starts later. */
function sinceDeposit(rows: readonly Item[]): Item[] {
  const [first] = rows.map(({ from = ALWAYS }) => from).sort();
  return rows.map((row) => (row.from === first ? { ...row, from: undefined } : row));
}

/** Follows one issuer's letters up to a day. `rows` are all the rows with their ids. */
export function allocationsOn(issuer: string, rows: readonly Item[], heldOn: Day, test: LimitTest): Allocation[] {
  const known = rows.filter(({ from = ALWAYS }) => from <= heldOn);
  const moves = [...groupBy(known, ({ id }) => id)].flatMap(([id, own]) => {
    const history = sinceDeposit(own);
    const days = history.flatMap((row) => [
      ...[row.from, row.deposited_on, row.released_on, test.closedOn(row.account)],
      row.kind === 'guarantee' ? addDays(test.lastDay(row), 1) : undefined,
    ]);
    return distinct(days).flatMap((day) => (day && day <= heldOn ? { id, day, history } : []));
  });
  const letters = new Map<string, Allocation[]>();
  const counted = new Map<string, Decimal>();
  let used = ZERO;
  const record = (id: string, parts: Allocation[], items: readonly Item[], day: Day): void => {
    const counts = (account: string) => day < (test.closedOn(account) ?? addDays(day, 1));
    const inTerm = items.filter((item) => day <= test.lastDay(item) && counts(item.account));
    const amount = totalOf(parts.filter((part) => isAccepted(part) && inTerm.some((i) => i.account === part.account)));
    used = used.plus(amount).minus(counted.get(id) ?? 0);
    counted.set(id, amount);
    letters.set(id, parts);
  };
  const inOrder = sortBy(
    moves,
    ({ day }) => day,
    ({ id }) => id,
  );
  for (const [day, today] of groupBy(inOrder, (move) => move.day)) {
    // What leaves or lapses on a day makes room before that day's deposits are tested.
    const deposits = today.map(({ id, history }) => {
      const items = onDeposit(history, day).filter(
        (item) => item.kind === 'guarantee' && item.issuer === issuer && !whyUnregistered(item),
      );
      const { kept, added } = reallocate(letters.get(id) ?? [], items, day);
      const approve = (part: Allocation): Allocation =>
        !isAccepted(part) && items.some(({ approved }) => approved) ? { ...part, standing: 'approved' } : part;
      record(id, kept.map(approve), items, day);
      return { id, items, added, approve };
    });
    for (const { id, items, added, approve } of deposits.filter((deposit) => deposit.added.length > 0)) {
      const fits = test.limitOn?.(day).gte(used.plus(totalOf(added)));
      const tested = added.map(
        (part): Allocation => (fits ? { ...part, standing: 'within the limit' } : approve(part)),
      );
      record(id, [...(letters.get(id) ?? []), ...tested], items, day);
    }
  }
  return [...letters.values()].flat();
}

/** Where there is no approval: the deposits that count today take up the limit afresh, each one whole. */
export function fitAfresh(parts: readonly Allocation[], limit: Decimal): Allocation[] {
  const deposits = groupBy(parts, ({ depositedOn, id }) => `${depositedOn} ${id}`);
  let used = ZERO;
  return sortBy(deposits, ([key]) => key).flatMap(([, deposit]) => {
    const fits = used.plus(totalOf(deposit)).lte(limit);
    if (fits) used = used.plus(totalOf(deposit));
    return deposit.map((part): Allocation => ({ ...part, standing: fits ? 'within the limit' : 'above the limit' }));
  });
}
