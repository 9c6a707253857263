import type { DayResult } from '../clearing/day-result.ts';
import type { PastRequirement } from '../clearing/market.ts';
import type { Day } from '../core/day.ts';
import type { Currency } from '../core/money.ts';
import type { Content } from './html/html.ts';

/** What the pages of one run are made from. */
export interface Report {
  readonly result: DayResult;
  /** The run's number in its market. */
  readonly revision: number;
  /** Set where the run is not what members were told on its day. */
  readonly standing?: 'restated' | 'voided' | 'rehearsal';
  /** Set where the overview is a page of the desk, and not a file in the day's folder. */
  readonly desk?: DeskLinks;
  /** The stored days before it, oldest first, for charts and moves. */
  readonly history: readonly {
    readonly date: Day;
    readonly currency: Currency;
    readonly status: DayResult['status'];
    readonly requirements: readonly PastRequirement[];
  }[];
}

/** Where the things that an overview names have their pages. */
export interface DeskLinks {
  member(id: string): string;
  call(id: string): string;
  review(id: string): string;
  file(name: string): string;
  /** The whole of a list that is cut short. */
  readonly lists: Readonly<Record<'calls' | 'members', string>>;
  /** A message of the run, in the desk's words. */
  say(text: string): Content;
}

export interface ReportFile {
  /** Its path inside the day's folder. */
  readonly name: string;
  readonly contentType: string;
  /** Made on demand, so that thousands of pages are never in memory at once. */
  content(): string;
}
