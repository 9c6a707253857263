import { groupBy, sortBy } from '../../core/collections.ts';
import { addDays, monthRange } from '../../core/day.ts';
import {
  type Books,
  type Knowledge,
  type Line,
  netted,
  type Position,
  placeKey,
  placeOf,
  reversed,
  sizeIn,
  totalOf,
} from './books.ts';

/** The month before, if it is closed, with what was known when it was. */
export interface Previous {
  readonly books: Books;
  readonly knew: Knowledge;
}

/** What has been learnt of closed days since, movement by movement. They bring the stated closing to the true one. */
function adjustmentsOf(from: string, now: Knowledge, { books, knew }: Previous): Line[] {
  const before = ({ lines }: Knowledge) => lines.filter(({ date }) => date < from);
  const differences = netted([...before(now), ...before(knew).map(reversed)]);
  // A movement that has only a new name, as when a statement follows a notification, changes nothing.
  const learnt = [...groupBy(differences, (line) => placeKey(line) + line.date).values()].flatMap((same) =>
    totalOf(same).isZero() ? [] : same,
  );
  // A later release may read the same files differently. The stated closing still stands.
  const whole = (line: Position | Line, size: string): Line => ({
    ...{ ...placeOf(line), date: addDays(from, -1), kind: 'correction' },
    ...{ size, reference: line.item },
  });
  const unexplained = netted([
    ...before(knew).map((line) => whole(line, line.size)),
    ...books.positions.map((one) => reversed(whole(one, one.closing))),
  ]);
  return [...learnt, ...unexplained].map((line) => ({ ...line, date: from, valueDay: line.date, isAdjustment: true }));
}

/** A month's lines and balances. It opens as the month before closed, or else with all that came before it. */
export function balancesOf(month: string, now: Knowledge, previous?: Previous): Pick<Books, 'positions' | 'lines'> {
  const { from, to } = monthRange(month);
  const own = now.lines.filter(({ date }) => date >= from && date <= to);
  const lines = [...(previous ? adjustmentsOf(from, now, previous) : []), ...own];
  const carried = previous
    ? previous.books.positions.map((one) => ({ ...one, size: one.closing }))
    : now.lines.filter(({ date }) => date < from);
  const [opening, moved] = [
    groupBy<Line | (typeof carried)[number], string>(carried, placeKey),
    groupBy(lines, placeKey),
  ];
  const places = new Map([...carried, ...lines].map((one) => [placeKey(one), placeOf(one)]));
  const positions = sortBy(places, ([key]) => key).flatMap(([key, place]): Position[] => {
    const start = totalOf(opening.get(key) ?? []);
    if (start.isZero() && !moved.has(key)) return [];
    const closing = sizeIn(place.unit, start.plus(totalOf(moved.get(key) ?? [])));
    return [{ ...place, ...now.termsOf(place, to), opening: sizeIn(place.unit, start), closing }];
  });
  return { positions, lines };
}
