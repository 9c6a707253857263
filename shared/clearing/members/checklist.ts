import { type Block, table } from '../../core/document.ts';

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
