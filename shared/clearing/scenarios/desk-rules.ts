import type { Day } from '../../core/day.ts';
import type { Facts } from '../../core/facts.ts';
import type { Decimal } from '../../core/money.ts';
import type { Requirement } from '../cover/requirement.ts';
import type { Standing } from '../day-result.ts';
import type { Assessment, Context, Market } from '../market.ts';
import type { Pending } from '../releases/commitment.ts';
import type { Layer } from './amend.ts';
import type { BacktestRules } from './backtest-rules.ts';
import type { Crossings } from './share.ts';
import type { TrialRules } from './trial-rules.ts';

/** A holder's cover for one purpose, as the desk lists it. */
export type CoverRow = Pick<
  Standing,
  'member' | 'account' | 'pool' | 'required' | 'collateral' | 'shortfall' | 'explanation' | 'due' | 'inDefault'
>;

/** What the risk desk must know of a market beyond its rulebook. */
export interface DeskRules {
  readonly shock: {
    /** What a price shock moves here. */
    readonly moves: string;
    apply(facts: Facts, factor: Decimal): Facts;
  };
  readonly outlook: {
    readonly assumptions: readonly string[];
    /** Rows that stand in for those that a coming day will need and that have not come. */
    standIns?(today: Context, day: Day): Layer[];
  };
  /** Left out, a member can try only cash. */
  readonly trial?: TrialRules;
  /** What has been allowed out of a holder's collateral, where the market has releases of its own kind. */
  leaving?(context: Context, row: Requirement): Pending;
  readonly crossings?: Crossings;
  /** Set where a settlement that is unpaid goes on counting in the margin. */
  readonly isUnpaidInMargin?: true;
  /** The cover of its pools beside the margin, read from a result's sections. */
  pools?(sections: object): Omit<CoverRow, 'due'>[];
  readonly backtest: BacktestRules;
  /** For each dataset that a first run uses, the lines of a small invented CSV file. They run on `SAMPLE_DATE`. */
  readonly samples: Readonly<Record<string, readonly string[]>>;
}

/** All of a market. One that is in `MARKETS` gets ingest, calls, pages, every command and its part of a stack. */
export interface ListedMarket<Result extends Assessment = Assessment> extends Market<Result> {
  readonly desk: DeskRules;
}

export const SAMPLE_DATE: Day = '2026-10-15';

export const SAMPLE_MEMBERS = ['member,name,email,type', 'M1,Example Energy,risk@member.example,direct'];
export const SAMPLE_ACCOUNTS = ['account,member', 'A1,M1'];
export const SAMPLE_COLLATERAL = [
  'id,account,kind,amount,deposited_on,issuer,expires_on',
  'C1,A1,cash,100000,2026-09-01,,',
  'G1,A1,guarantee,50000,2026-09-01,Example Bank,2027-08-31',
];

export const crossingsOf = (market: Market): Crossings | undefined => (market as Partial<ListedMarket>).desk?.crossings;
