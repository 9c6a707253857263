import { sortBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { inForce } from '../../core/facts.ts';

interface Deposit {
  readonly id: string;
  readonly account?: string;
  readonly member?: string;
  readonly from?: Day;
  readonly deposited_on: Day;
  readonly released_on?: Day;
}

/** The collateral on deposit on a day, as its row then stood, by day of deposit and then id. */
export function onDeposit<Row extends Deposit>(rows: readonly Row[], day: Day): Row[] {
  const holder = (row: Row): string => row.account ?? row.member ?? '';
  const current = [...inForce(rows, day, (row) => `${row.id}\n${holder(row)}`).values()];
  const held = current.filter((row) => row.deposited_on <= day && !(row.released_on && row.released_on <= day));
  return sortBy(
    held,
    (row) => row.deposited_on,
    (row) => row.id,
    holder,
  );
}

/** Why a guarantee that the house holds is not registered as collateral, if it is not. */
export const whyUnregistered = ({
  pending,
  refused,
}: Deposit & { pending?: boolean; refused?: boolean }): string | undefined =>
  refused ? 'The clearing house has refused it' : pending ? 'It awaits its check' : undefined;
