import { groupBy, sortBy } from '../../core/collections.ts';
import { type Day, monthRange } from '../../core/day.ts';
import { fingerprint } from '../../core/digest.ts';
import { type Decimal, decimal, sum } from '../../core/money.ts';
import {
  type Books,
  IN_BANK,
  kindIn,
  type Line,
  lineKey,
  NOBODY,
  type Place,
  type Pocket,
  pocketKey,
  pocketOf,
} from './books.ts';
import type { Purpose } from './inputs.ts';

/** An account of the journal. A member's are kept by pocket. */
export interface Account extends Pocket {
  readonly purpose: Purpose;
}

export interface Posting extends Account {
  /** A debit is positive. */
  readonly amount: Decimal;
}

export interface Entry {
  /** It follows from a closed month, and so is the same in that month's quarter. */
  readonly id: string;
  readonly date: Day;
  readonly kind: string;
  readonly description: string;
  readonly about: Pocket & Partial<Line>;
  readonly postings: readonly [Posting, Posting];
}

const OWED: Readonly<Record<string, Purpose>> = {
  ...{ cash: 'cash', fund: 'fund', unallocated: 'unallocated', realised: 'realised', 'fund-used': 'realised' },
  ...{ demanded: 'realised', settled: 'realised' },
  guarantee: 'guarantees',
};

const owedAs = (place: Place): Account => ({ ...pocketOf(place), purpose: OWED[place.asset] ?? 'pledges' });
const ofHouse = (purpose: Purpose, { unit }: Pocket): Account => ({ ...NOBODY, unit, purpose });

const heldAs = (place: Place): Account =>
  ofHouse(
    IN_BANK.includes(place.asset) ? 'bank' : place.asset === 'guarantee' ? 'guarantees-held' : 'pledges-held',
    place,
  );

const pair = (debit: Account, credit: Account, size: string): [Posting, Posting] => [
  { ...debit, amount: decimal(size) },
  { ...credit, amount: decimal(size).neg() },
];

/** Money that changes hands, or is realised, stays in the bank. */
function postingsOf(line: Line): [Posting, Posting] {
  const stays =
    IN_BANK.includes(line.asset) &&
    { transfer: 'transfers' as const, realisation: 'realised' as const }[line.kind as string];
  return pair(stays ? ofHouse(stays, line) : heldAs(line), owedAs(line), line.size);
}

const IN_WORDS: Readonly<Record<string, string>> = {
  'fund restoration': 'fund balance given back after a default',
  'demanded deposit': "bank's payment under a guarantee",
  'demanded reversal': "reversal of a bank's payment under a guarantee",
  'settled deposit': 'recovery in a default',
  'settled return': 'payout in a default',
  'settled reversal': 'reversal of a payment in a default',
  'realised return': 'payout of realised cash',
  'fund-used return': 'payout of a fund balance that a default used',
};

function descriptionOf(line: Line): string {
  const { asset, isAdjustment, valueDay } = line;
  const what = IN_WORDS[`${asset} ${kindIn(line)}`] ?? `${asset} ${kindIn(line)}`;
  const text = isAdjustment ? `adjustment of ${valueDay}: ${what}` : valueDay ? `${what} of ${valueDay}` : what;
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export const entryId = (market: string, month: string, ...identity: unknown[]): string =>
  `${market}-${month}-${fingerprint(...identity)}`.toUpperCase();

export function entriesOf(market: string, { month, lines, interest }: Books): Entry[] {
  const idOf = (...identity: unknown[]): string => entryId(market, month, ...identity);
  // The house's side of a realisation is the other posting of the member's.
  const moved = lines
    .filter(({ kind, asset }) => kind !== 'realisation' || OWED[asset] !== 'realised')
    .map((line) => ({
      ...{ id: idOf(lineKey(line), line.isAdjustment), date: line.date, about: line, postings: postingsOf(line) },
      ...{ kind: line.isAdjustment ? 'adjustment' : kindIn(line), description: descriptionOf(line) },
    }));
  const earned = interest.flatMap((one) =>
    [
      ['interest', `Interest of ${month}`, one.amount],
      ['adjustment', 'Adjustment of earlier interest', one.adjustment],
    ].flatMap(([kind = '', description = '', amount = '0']) => {
      if (decimal(amount).isZero()) return [];
      const postings = pair(
        ofHouse('interest-expense', one),
        { ...pocketOf(one), purpose: 'interest-payable' },
        amount,
      );
      return { id: idOf(pocketKey(one), kind), date: monthRange(month).to, kind, description, about: one, postings };
    }),
  );
  return [...moved, ...earned];
}

export interface AccountBalance extends Account {
  readonly opening: Decimal;
  readonly closing: Decimal;
}

/** From the positions, and not from the entries, so that the one checks the other. Interest is not carried forward. */
export function accountBalances({ positions }: Pick<Books, 'positions'>): AccountBalance[] {
  const sides = positions.flatMap((one) => [
    { ...heldAs(one), opening: decimal(one.opening), closing: decimal(one.closing) },
    { ...owedAs(one), opening: decimal(one.opening).neg(), closing: decimal(one.closing).neg() },
  ]);
  const groups = groupBy(sides, (one) => `${one.purpose}\u0000${pocketKey(one)}`);
  return sortBy(groups, ([key]) => key).flatMap(([, same]) => {
    const [opening, closing] = [sum(same.map((one) => one.opening)), sum(same.map((one) => one.closing))];
    return same[0] ? { ...same[0], opening, closing } : [];
  });
}
