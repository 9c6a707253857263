import { demands } from '../../clearing/guarantees/datasets.ts';
import { type Block, count, heading, list, paragraph } from '../../core/document.ts';
import type { LetterDraft } from '../../mail/word-letter.ts';
import { causedBy, type FileChange, isEntered } from './catalog.ts';
import { parameterChanges } from './new-settings.ts';

/** A letter of a commit of files, less what they all share. */
export type Draft = Pick<LetterDraft, 'kind' | 'to' | 'subject' | 'blocks'>;

const MOST_FILES_TOLD = 50;
const MOST_NOTES_TOLD = 100;
const MORE = paragraph('There are more: ballast audit lists them all.', 'quiet');

const listed = (items: readonly string[], most: number): Block[] => [
  list(items.slice(0, most)),
  ...(items.length > most ? [MORE] : []),
];

/** A bank's payment is entered by filling in its demand's row, and has a letter of its own. */
const recordsPayment = ({ file, outcome, corrects }: FileChange): boolean =>
  outcome === 'accepted' && !corrects && isEntered(file) && file.split('/')[1] === demands.name;

export function filesLetter(all: readonly FileChange[]): Draft[] {
  const changes = all.map((change) => {
    const toldApart = new Set(parameterChanges(change).map(({ text }) => text));
    return { ...change, notes: change.notes.filter((note) => !toldApart.has(note)) };
  });
  const rejected = changes.filter(({ outcome }) => outcome === 'rejected');
  const noted = changes
    .filter(({ outcome, notes }) => outcome !== 'rejected' && notes.length > 0)
    .filter((one) => !recordsPayment(one));
  const told = [...rejected, ...noted];
  const [first] = told;
  if (!first) return [];
  const what = (some: readonly FileChange[]): string => (some.length === 1 ? first.file : count(some.length, 'file'));
  return [
    {
      kind: rejected.length > 0 ? 'file-rejected' : 'file-notes',
      to: 'operator',
      subject: rejected.length > 0 ? `Rejected: ${what(rejected)}` : `Please check: ${what(noted)}`,
      blocks: [...told.slice(0, MOST_FILES_TOLD).flatMap(describe), ...(told.length > MOST_FILES_TOLD ? [MORE] : [])],
    },
  ];
}

function describe({ file, outcome, notes, errors = [] }: FileChange): Block[] {
  if (outcome !== 'rejected') return [heading(`${file}: ${outcome}`), ...listed(notes, MOST_NOTES_TOLD)];
  return [
    heading(`${file}: rejected`),
    paragraph(
      'None of it counts, and earlier data stands. The market is incomplete until you drop it again under the same name, or withdraw it.',
      'alert',
    ),
    list(errors.map(({ line, message }) => `Line ${line}: ${message}`)),
  ];
}

// Well within SES's 10 MB.
const MOST_PARAMETERS_TOLD = 2_000;

export function parametersLetter(changes: readonly FileChange[]): Draft[] {
  const lines = changes.flatMap((change) =>
    parameterChanges(change).map(
      ({ text }) =>
        `${text} [${change.file}, ${change.outcome === 'withdrawn' ? 'withdrawn ' : ''}by ${causedBy(change) ?? 'someone unknown'}]`,
    ),
  );
  if (lines.length === 0) return [];
  const blocks = [
    paragraph('These changes count from the next run. If one is not meant, correct its file or withdraw it.'),
    ...listed(lines, MOST_PARAMETERS_TOLD),
  ];
  return [
    { kind: 'parameter-changed', to: 'operator', subject: `${count(lines.length, 'parameter')} changed`, blocks },
  ];
}
