import { groupBy, sortBy } from '../../core/collections.ts';
import { type Block, count, heading, list, paragraph, table } from '../../core/document.ts';
import { formatMoment } from '../../core/time.ts';
import type { Effect } from '../../jobs/operations/effect.ts';
import type { Changed } from '../../jobs/operations/logged-changes.ts';

const MOST_ROWS = 200;

function rowOf({ subject, what, before, after }: Changed): string[] {
  if (what === 'version') return [subject, 'file', 'on file', after ? 'replaced' : 'withdrawn'];
  return [subject, what, before ?? 'none', after ?? 'none'];
}

const moreThan = ({ length }: readonly unknown[]): Block[] =>
  length > MOST_ROWS ? [paragraph(`And ${length - MOST_ROWS} more.`, 'quiet')] : [];

const listed = (columns: readonly string[], rows: readonly string[][]): Block[] => [
  table(columns, rows.slice(0, MOST_ROWS)),
  ...moreThan(rows),
];

const titledList = (title: string, items: readonly string[]): Block[] =>
  items.length > 0 ? [heading(title), list(items.slice(0, MOST_ROWS)), ...moreThan(items)] : [];

const isMissing = ({ subject }: Changed): boolean => subject === 'Missing';
const isReview = ({ subject, before, after }: Changed): boolean =>
  subject.startsWith('Review ') && (before ?? after) === 'open';
const isFigure = ({ what }: Changed): boolean => ['required', 'collateral', 'shortfall'].includes(what);

/** What an act changes, and who is mailed what. What must not be overlooked comes before a long list of figures. */
export function effectBlocks({
  changes,
  letters,
  later = [],
  waiting = [],
  notes = [],
  warnings = [],
}: Effect): Block[] {
  const toMembers = letters.flatMap(({ member, subject }) => (member === null ? [] : [[member, subject]]));
  const said = (is: (change: Changed) => boolean, isNew: boolean): string[] =>
    changes
      .filter((one) => is(one) && (one.before === null) === isNew)
      .map(({ subject, what }) => (subject === 'Missing' ? what : `${subject}: ${what}`));
  const rest = sortBy(
    changes.filter((one) => !isMissing(one) && !isReview(one)),
    (one) => Number(isFigure(one)),
  );
  return [
    ...titledList('Data that it leaves missing', said(isMissing, true)),
    ...titledList('Reviews that it opens', said(isReview, true)),
    heading('Changes'),
    ...(rest.length > 0
      ? listed(['Of', 'What', 'Before', 'After'], rest.map(rowOf))
      : [paragraph(later.length > 0 ? 'Nothing changes until the run below.' : 'No figure changes.')]),
    ...[...groupBy(later, ({ on }) => on)].flatMap(([day, own]) => [
      heading(`Changes in the run of ${day}`),
      paragraph(
        'By the files as they are, and the forecast for data that has yet to come. That run calls any shortfall.',
      ),
      ...listed(['Of', 'What', 'Without this', 'With this'], own.map(rowOf)),
    ]),
    ...titledList('Reviews that it ends', said(isReview, false)),
    ...titledList('No longer missing', said(isMissing, false)),
    ...titledList('In the files', notes),
    ...titledList('New warnings', warnings),
    ...(toMembers.length > 0
      ? [heading(`Mail to members: ${count(toMembers.length, 'letter')}`), ...listed(['Member', 'Subject'], toMembers)]
      : [
          heading('Mail to members'),
          paragraph(`No member is mailed${later.length + waiting.length > 0 ? ' now' : ''}.`),
        ]),
    ...titledList(
      'Calls that go by themselves, unless the data is put right first',
      waiting.map(({ member, call, until }) => `${call}, to ${member}: at ${formatMoment(until)}`),
    ),
  ];
}
