import type { Day } from '../../core/day.ts';
import { type Decimal, decimal, type Numeric, sum } from '../../core/money.ts';

/** A balance as a row of the files states it. */
export interface Stated {
  readonly from?: Day;
  readonly size: Decimal;
  /** It cannot know of a default, as a sum of the bank's entries cannot. */
  readonly isBlind: boolean;
}

/** What a default took from a balance. What it gave back is negative. */
export interface Taking {
  readonly day: Day;
  readonly size: Numeric;
  /** The day of the run that made it. A row from before then was written without it. */
  readonly recordedOn: Day;
  /** The row that it was taken from. */
  readonly stood: { readonly from?: Day; readonly size: Numeric };
  /** The last of any later rows that were on file by then, and were written without it. */
  readonly seen?: { readonly from: Day; readonly size: Numeric };
}

/** The first takings, as far as a row has fallen by just their sum. */
function explained<T extends Taking>(row: Stated, takings: readonly T[], before: (one: T) => Numeric): T[] {
  const last = takings.findLastIndex((one, index) => {
    const alike = takings.slice(0, index + 1).filter((other) => decimal(before(other)).eq(before(one)));
    const taken = sum(alike.map(({ size }) => size));
    // What a member pays in is never the house's own entry, whatever its amount.
    return (row.isBlind ? taken.gt(0) : !taken.isZero()) && decimal(before(one)).minus(taken).eq(row.size);
  });
  return takings.slice(0, last + 1);
}

/**
 * The takings that must still come off the last of a balance's rows, given earliest first. A row shows a taking if it
 * has fallen by just that much, or if a person has since stated the balance afresh. So nothing is deducted twice.
 */
export function unshown<T extends Taking>(rows: readonly Stated[], takings: readonly T[]): T[] {
  let open = [...takings];
  for (const [index, row] of rows.entries()) {
    const from = row.from ?? '';
    const base = ({ stood, seen }: T) => (seen && from > (stood.from ?? '') ? seen : stood);
    const later = open.filter((one) => from > (base(one).from ?? '') && from >= one.day);
    const own = open.filter(
      (one) =>
        !later.includes(one) &&
        (from >= (base(one).from ?? '') || (index === rows.length - 1 && base(one) === one.stood)),
    );
    const shown = [
      ...explained(row, own, (one) => base(one).size),
      ...explained(row, later, (one) => rows[index - 1]?.size ?? base(one).size),
      ...later.filter(({ recordedOn }) => !row.isBlind && from >= recordedOn),
    ];
    open = open.filter((one) => !shown.includes(one));
  }
  return open;
}
