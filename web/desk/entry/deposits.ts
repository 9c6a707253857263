import { fieldError } from '../../../shared/core/errors.ts';
import { decimal } from '../../../shared/core/money.ts';
import type { Cells } from '../../../shared/jobs/ingest/amendments.ts';
import type { Values } from '../../forms/field.ts';
import type { Piece } from '../../pages/page.ts';
import { notice } from '../../pages/pieces.ts';

/** Refuses a new item of nothing, and points out one that may be on file under another reference. */
export function aboutNewItem(values: Values, onFile: readonly Cells[]): Piece {
  const { amount = '0' } = values;
  if (decimal(amount).isZero()) throw fieldError('amount', 'Give an amount above zero.');
  const twin = onFile.find(
    (row) =>
      ['account', 'member', 'deposited_on'].every((name) => row[name] === values[name]) &&
      decimal(String(row.amount ?? 0)).eq(amount),
  );
  return (
    twin &&
    notice(
      'caution',
      `${twin.id} is on file with the same holder, amount and day. If this is the same payment, it would count twice.`,
    )
  );
}
