import type { Day } from '../../core/day.ts';
import { decimal, money } from '../../core/money.ts';
import type { Movement } from './movement.ts';

const keyOf = ({ holder, item, date, unit }: Movement): string => JSON.stringify([holder, item, date, unit]);

/**
 * What a new version of the typed rows adds to the one before. A new date is a movement of its day. An amount that is typed
 * over, a row that has gone, and an item that has come to its right account are corrections of the day that saw them.
 */
export function betweenVersions(was: readonly Movement[], is: readonly Movement[], seenOn: Day): Movement[] {
  const [before, now] = [was, is].map((all) => new Map(all.map((one) => [keyOf(one), one])));
  const gone = was.filter((one) => !now?.has(keyOf(one)));
  const lost = new Set(gone.map(({ item, kind }) => `${kind} ${item}`));
  const corrected = (one: Movement, from: string, to: string): Movement[] => {
    const size = decimal(to).minus(from);
    // What is dated ahead has not happened, so its correction is of that day.
    const date = one.date >= seenOn ? { date: one.date } : { date: seenOn, corrects: one.date };
    return size.isZero()
      ? []
      : [{ ...one, ...date, kind: 'correction', size: one.unit === 'MWh' ? size.toFixed() : money(size) }];
  };
  return [
    ...gone.flatMap((one) => corrected(one, one.size, '0')),
    ...is.flatMap((one) => {
      const known = before?.get(keyOf(one));
      const isRefiled = lost.has(`${one.kind} ${one.item}`);
      return known || isRefiled ? corrected(one, known?.size ?? '0', one.size) : one;
    }),
  ];
}
