import type { Day } from '../../core/day.ts';
import { type Block, table } from '../../core/document.ts';
import type { Money } from '../../core/money.ts';
import type { OwedBack } from './owed.ts';

/** One thing that must be so before a member may start, or before it has left. */
export interface Task<Name extends string = string> {
  readonly step: Name;
  readonly title: string;
  readonly done: boolean;
  /** How it stands, in a few words. */
  readonly detail: string;
}

export const checklistTable = (tasks: readonly Task[]): Block =>
  table(
    ['Step', 'Done', 'How it stands'],
    tasks.map(({ title, done, detail }) => [title, done ? 'yes' : 'no', detail]),
  );

export interface Joiner {
  readonly member: string;
  readonly mayStart: boolean;
  readonly hasCleared: boolean;
  /** What it must yet pay in or post before it may start. */
  readonly lacking: Money;
  readonly steps: readonly Task<'member' | 'accounts' | 'welcome' | 'fund' | 'collateral'>[];
}

/** `owing`: its collateral stays. `returning`: it owes nothing, and the house still holds something. */
export type ExitStage = 'owing' | 'returning' | 'left' | 'withdrawn';

export interface Leaver {
  readonly member: string;
  readonly leftOn: Day;
  readonly stage: ExitStage;
  /** All that the house still holds of it. Nothing has a `returnOn` while it is `owing`. */
  readonly held: readonly OwedBack[];
  readonly steps: readonly Task<'exit' | 'debts' | 'margin' | 'collateral' | 'fund'>[];
}
