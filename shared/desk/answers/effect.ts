import { type Block, count, heading, list, paragraph, table } from '../../core/document.ts';
import type { Effect } from '../../jobs/operations/effect.ts';
import type { Changed } from '../../jobs/operations/logged-changes.ts';

const MOST_ROWS = 200;

function rowOf({ subject, what, before, after }: Changed): string[] {
  if (what === 'version') return [subject, 'file', 'on file', after ? 'replaced' : 'withdrawn'];
  return [subject, what, before ?? 'none', after ?? 'none'];
}

function listed(columns: readonly string[], rows: readonly string[][]): Block[] {
  const more = rows.length > MOST_ROWS ? [paragraph(`And ${rows.length - MOST_ROWS} more.`, 'quiet')] : [];
  return [table(columns, rows.slice(0, MOST_ROWS)), ...more];
}

/** What an act changes, and who is mailed what. */
export function effectBlocks({ changes, letters, notes = [], warnings = [] }: Effect): Block[] {
  const toMembers = letters.flatMap(({ member, subject }) => (member === null ? [] : [[member, subject]]));
  return [
    heading('Changes'),
    ...(changes.length > 0
      ? listed(['Of', 'What', 'Before', 'After'], changes.map(rowOf))
      : [paragraph('No figure changes.')]),
    ...(notes.length > 0 ? [heading('In the files'), list(notes)] : []),
    ...(warnings.length > 0 ? [heading('New warnings'), list(warnings)] : []),
    heading(`Mail to members: ${count(toMembers.length, 'letter')}`),
    ...(toMembers.length > 0 ? listed(['Member', 'Subject'], toMembers) : []),
  ];
}
