import { groupBy } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import type { Explanation, Sourced } from '../../core/explanation.ts';
import { type Money, money } from '../../core/money.ts';
import type { Moment } from '../../core/time.ts';
import type { Commitments, Kind } from '../commitments/commitments.ts';
import type { proceeds, recoveries } from './datasets.ts';
import { type Draw, ownerOf, raised } from './vault.ts';

/** A row of any market's `defaults`. */
export interface Default extends Sourced {
  readonly id: string;
  readonly member: string;
  readonly account?: string;
  readonly amount: string;
  readonly uninvoiced?: string;
  readonly reminded_on?: Day;
  readonly defaulted_on: Day;
  readonly realised_on?: Day;
  readonly contributions_due?: string;
  readonly ended_on?: Day;
  readonly reason?: string;
}

export type Receipt = Fact<typeof recoveries>;
export type Proceeds = Fact<typeof proceeds>;

/** How a liable member has met some of its share, where there is no fund to take it from. */
export interface Contribution extends Sourced {
  readonly default: string;
  readonly member: string;
  readonly date: Day;
  readonly source: 'transfer' | 'collateral';
  readonly amount?: string;
}

/** What can meet a loss once the defaulter's collateral has gone. */
export type Layer = 'ownFundShare' | 'houseResources' | 'members' | 'prefundedResources';

/** What a default has taken from a member's fund balance, or given back to it. A correction is a further move. */
export interface FundMove {
  readonly member: string;
  readonly day: Day;
  /** A loss is negative. */
  readonly amount: Money;
  readonly recordedOn: Day;
  /** The row of the member's balance, as it stood. */
  readonly stood: { readonly from?: Day; readonly size: string };
  readonly seen?: Draw['seen'];
}

/** The part of a demand, made outside any default, that a default has drawn on and so need not demand again. */
export interface TakenOver {
  readonly holder: string;
  readonly guarantee: string;
  readonly demandedOn: Day;
  /** It begins after this much of the demand, which had been paid or was another default's. */
  readonly after: Money;
  readonly amount: Money;
}

export interface Share {
  readonly member: string;
  /** What it is liable with on the day of default: its fund balance, or its basic collateral. */
  readonly basic: Explanation;
  /** What earlier defaults had left of that, where it is less. */
  readonly room?: Money;
  readonly share: Money;
}

/** Money that has moved since the realisation. */
export type Entry =
  /** `lacking` is what members had yet to pay into the fund when it came. */
  | { readonly receipt: Receipt; readonly lacking?: readonly (readonly [member: string, amount: Money])[] }
  | { readonly contribution: Contribution; readonly draws: readonly Draw[] };

/** A default as it was carried out and announced. No later run values any of it again. */
export interface DefaultTerms {
  readonly row: Default;
  /** Set where collateral is held by account. */
  readonly account?: string;
  /** Of the proceeds and early payments that the realisation rested on. */
  readonly grounds: string;
  readonly paidBefore: Money;
  readonly draws: readonly Draw[];
  readonly takenOver?: readonly TakenOver[];
  /** What the banks had paid on its demands when it was realised, if anything. */
  readonly paidByBanks?: Money;
  /** The account's guarantees that had expired by then, and the most that each could give. */
  readonly lapsed?: readonly (readonly [guarantee: string, amount: Money])[];
  /** The members whose fund balances on file showed the loss already when it was shared out. */
  readonly shownBy?: readonly string[];
  /** What each layer bore, in order. Left out where the members are the only one. */
  readonly layers?: readonly (readonly [layer: Layer, amount: Money])[];
  readonly fundMoves?: readonly FundMove[];
  /** Null while it is not known what a member is liable with. */
  readonly shares: readonly Share[] | null;
  /** The members that had a share before it was corrected, and what recoveries had then paid back to each. */
  readonly askedBefore?: readonly (readonly [member: string, repaid: Money])[];
  /** The deadline for the liable members' transfers. */
  readonly due: Moment;
  /** Later ones, for the members whose requests went late. */
  readonly dueFor?: readonly (readonly [member: string, due: Moment])[];
  /** In the order in which they apply. */
  readonly entries: readonly Entry[];
}

export const DEFAULT: Kind<DefaultTerms> = { name: 'default' };

/** The shares that a state of format 1 had announced, until the default is in the ledger. */
export const ANNOUNCED: Kind<{ readonly shares: readonly Share[] }> = { name: 'announced-shares' };

export const realisedOn = (row: Default): Day => row.realised_on ?? row.defaulted_on;
export const dayOf = (entry: Entry): Day => ('receipt' in entry ? entry.receipt.received_on : entry.contribution.date);

const BESIDE = ['ended_on', 'reason'];

/** What a row says of the money, wherever it stands and however its amount is written. */
export function contentOf(row: Default | Receipt | Contribution): string {
  const { file: _, line: __, amount, ...rest } = row;
  const given = Object.entries(rest).filter(([name, value]) => value !== undefined && !BESIDE.includes(name));
  return JSON.stringify([amount?.replace(/(\.\d*?)0*$/, '$1').replace(/\.$/, ''), given.sort()]);
}

export const keyOf = (entry: Entry): string => contentOf('receipt' in entry ? entry.receipt : entry.contribution);

/** Every draw of a default, by the day. */
export const drawsOf = ({ draws, entries }: DefaultTerms): Draw[] => [
  ...draws,
  ...entries.flatMap((entry) => ('draws' in entry ? entry.draws : [])),
];

export const allDefaults = (commitments: Commitments): DefaultTerms[] =>
  commitments.of(DEFAULT).map(({ terms }) => terms);
export const allDraws = (commitments: Commitments): Draw[] => allDefaults(commitments).flatMap(drawsOf);

/** What is to be demanded under each guarantee. */
export const demandsIn = (draws: readonly Draw[]): { guarantee: string; amount: Money; draw: Draw }[] =>
  [...groupBy(draws, ({ item }) => `${item.id}\n${ownerOf(item)}`).values()].flatMap((same) =>
    same[0]?.item.kind === 'guarantee'
      ? { guarantee: same[0].item.id, amount: money(raised(same)), draw: same[0] }
      : [],
  );
