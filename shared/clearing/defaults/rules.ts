import type { Day } from '../../core/day.ts';
import type { Explanation } from '../../core/explanation.ts';
import type { Facts } from '../../core/facts.ts';
import type { Decimal, Money } from '../../core/money.ts';
import type { Parameter } from '../../core/parameters.ts';
import type { Moment } from '../../core/time.ts';
import type { Context, Exhibit } from '../market.ts';
import type { Gap } from '../missing/gaps.ts';
import type { Notice } from '../notices/notice.ts';
import type { Liable } from './sharing.ts';
import type { Contribution, Default, DefaultTerms, Layer, Proceeds } from './terms.ts';
import type { Draw } from './vault.ts';
import type { Liability, Recovery, Waterfall } from './waterfall.ts';

/** What decides, before any day's rows are loaded, whether a run has a default to carry out. */
export interface Filing {
  /** Where the liable members meet their shares one by one, and not out of a fund. */
  contributions?(facts: Facts): readonly Contribution[];
  /** Where the rulebook allows no default before a grace period has ended. */
  graceEnd?(context: Context, row: Default): Day;
}

/** What a claim is held against before anything is realised. */
export interface Grounds {
  /** What the files call a debt: `invoice`. */
  readonly debt: string;
  /** The most that a claim may be, as a multiple of the debts. */
  readonly factor: Parameter;
  /** Whether any debt is on file, whoever's it is. */
  readonly areOnFile: boolean;
  /** The most that the files show the defaulter to owe. */
  debtsOf(row: Default): Decimal;
  /** How much of one holder's debts these defaults take over between them. Undefined for a stranger. */
  claimedBy(rows: readonly Default[]): Decimal | undefined;
}

/** An order to turn collateral into money. */
export interface Order {
  readonly member: string;
  /** Set where the collateral is an account's. */
  readonly account?: string;
  readonly day: Day;
  readonly amount: Decimal;
  readonly proceeds?: readonly Proceeds[];
  /** What the same default had taken before it was corrected. */
  readonly before?: readonly Draw[];
  /** What banks have paid on its demands, by guarantee. That is used before anything that can still go back. */
  readonly paid?: ReadonlyMap<string, Decimal>;
  /** The most that each guarantee which has expired can give. */
  readonly lapsed?: ReadonlyMap<string, Money>;
}

/** What a default's collateral has left unpaid. */
export interface Loss {
  readonly id: string;
  readonly member: string;
  readonly amount: Decimal;
}

/** Who and what stands behind a defaulter on a day. */
export interface Bearers {
  /** They hold only if there are none. */
  readonly gaps: readonly Gap[];
  /** The members whose balances on file show these losses already. */
  readonly shownBy?: readonly string[];
  /** `used` is what the day's defaulters have just lost of their own fund balances. */
  liable(used: ReadonlyMap<string, Decimal>): Liable[];
  available?(layer: Exclude<Layer, 'members'>, defaulter: string): Decimal;
}

/** A rulebook's own words. */
export interface Wording {
  declared(waterfall: Waterfall): Notice[];
  share(waterfall: Waterfall, part: Liability, before: Decimal | undefined): Notice;
  /** `part` is the share as it stood. */
  shareWithdrawn(waterfall: Waterfall, part: Liability): Notice;
  /** A default, or an entry of it, no longer stands as this member was told. */
  notYours(row: Default): Notice;
  entryWithdrawn(
    was: Waterfall | undefined,
    now: Waterfall,
    member: string,
    entry: 'recovery' | 'contribution',
    day: Day,
  ): Notice;
  recovered(waterfall: Waterfall, recovery: Recovery): Notice[];
  enforced?(row: Default, member: string, taken: readonly Draw[]): Notice[];
  explainLoss(waterfall: Waterfall): Explanation;
  explainShare(waterfall: Waterfall, part: Liability): Explanation;
  /** For the statement of a liable member. */
  shareExhibit(waterfall: Waterfall, part: Liability): Exhibit;
}

/** What a market supplies to the one default procedure, for one run. */
export interface Procedure extends Filing {
  readonly context: Context;
  /** What meets a loss once the defaulter's collateral has gone, in order. */
  readonly layers: readonly Layer[];
  readonly grounds: Grounds;
  readonly wording: Wording;
  /** The working days for which an event is news, should the market's first run come after it. */
  readonly newsDays: number;
  warn(text: string): void;
  /** Where collateral is held by account: the one in default, or why that is not clear. */
  accountOf?(row: Default): string | Gap;
  /** What an order takes beside the `other` draws, as valued on its day. It does not hold if there are gaps. */
  realise(order: Order, other: readonly Draw[]): { draws: Draw[]; gaps: Gap[] };
  /** `all` are the defaults so far, and `filed` the rows that this run carries out. */
  bearers(row: Default, all: readonly DefaultTerms[], filed: readonly Default[], losses: readonly Loss[]): Bearers;
  /** When the liable members must have paid, if they are asked on a day. */
  sharesDue(row: Default, askedOn: Day): Moment;
  /** Where shares come out of a fund. */
  readonly fund?: {
    /** The terms with what they move in the fund. */
    booked(terms: DefaultTerms): DefaultTerms;
    /** What each member has yet to pay in on a day. */
    lacking(all: readonly DefaultTerms[], day: Day): ReadonlyMap<string, Decimal>;
  };
}
