import { distinct, groupBy, memoize } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import { ALWAYS } from '../../core/day.ts';
import { figure } from '../../core/explanation.ts';
import { type Facts, inForce } from '../../core/facts.ts';
import { decimal, formatMoney } from '../../core/money.ts';
import type { Commitments } from '../commitments/commitments.ts';
import type { Holding } from '../cover/requirement.ts';
import { collateral } from '../datasets.ts';
import { realisations } from '../guarantees/payouts.ts';
import type { Context } from '../market.ts';
import { type Draw, ownerOf, type Pledged, raised, Vault } from './vault.ts';

type Item = Fact<typeof collateral>;

/** Set on a row whose amount is what a default has left. */
interface Drawn {
  readonly drawn?: {
    /** The amount in the file. */
    readonly stated: string;
    /** What has come off that. */
    readonly draws: readonly Draw[];
    /** All that has ever been realised of the item. */
    readonly realised: string;
  };
}

const keyOf = (item: Pledged): string => `${item.id}\n${ownerOf(item)}`;

function afterDraws(rows: readonly Item[], draws: readonly Draw[]): Item[] {
  const vault = new Vault(rows, draws);
  const byItem = groupBy(draws, ({ item }) => keyOf(item));
  const touched = groupBy(
    rows.filter((row) => byItem.has(keyOf(row))),
    keyOf,
  );
  const left = [...touched].flatMap(([key, own]) => {
    const days = distinct([...own.map(({ from }) => from), ...(byItem.get(key) ?? []).map(({ day }) => day)]);
    return days.flatMap((from): (Item & Drawn)[] => {
      const row = from ? inForce(own, from, keyOf).get(key) : own.findLast((one) => !one.from);
      const realised = row && from && vault.realised(row.account, row.id, from);
      if (!row) return [];
      if (!realised || realised.isZero()) {
        const whole = vault.left(row, from ?? ALWAYS);
        return [whole.eq(row.amount) ? row : { ...row, amount: whole.toFixed() }];
      }
      const drawn = { stated: row.amount, draws: vault.drawsOn(row, from), realised: realised.toFixed() };
      return [{ ...row, from, amount: vault.left(row, from).toFixed(), drawn }];
    });
  });
  return [...rows.filter((row) => !byItem.has(keyOf(row))), ...left];
}

const leftOf = memoize((commitments: Commitments) =>
  memoize((facts: Facts) => {
    const [rows, draws] = [facts.all(collateral), realisations({ facts, commitments })];
    return draws.length > 0 ? afterDraws(rows, draws) : rows;
  }),
);

/** The accounts' collateral rows, with a further row for each day on which a default has taken from an item. */
export const collateralLeft = <Row extends Pledged = Item>({ facts, commitments }: Context): readonly Row[] =>
  leftOf(commitments)(facts) as readonly Pledged[] as readonly Row[];

/** A holding that says what has been realised from it. */
export function withDraws(holding: Holding, { drawn, currency = 'EUR' }: Pledged & Drawn): Holding {
  if (!drawn) return holding;
  const { stated, draws, realised } = drawn;
  if (draws.length === 0) return { ...holding, realised };
  const { explanation } = holding;
  const taken = `${formatMoney(raised(draws))} has been ${holding.kind === 'cash' ? 'realised from' : 'demanded under'} it`;
  const steps = [
    figure('Deposited', stated, currency),
    ...draws.map(({ day, size }) => figure(`Realised on ${day}`, decimal(size).neg(), currency)),
  ];
  // A guarantee that is used up is with its bank, so no other note on it holds.
  const note = [taken, holding.face.isZero() ? [] : (explanation.note ?? [])].flat().join('. ');
  return {
    ...holding,
    realised,
    explanation: { ...explanation, note, parts: [...steps, ...(explanation.parts ?? [])] },
  };
}
