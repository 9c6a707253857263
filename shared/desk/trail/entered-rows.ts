import { grouped, money } from '../../core/money.ts';
import { type FileChange, isEntered } from '../../jobs/ingest/catalog.ts';
import type { Blobs } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';

/** Figures are taken as they are written: `JSON.parse` would round them. */
const CELL = /"(\w+)":("(?:[^"\\]|\\.)*"|[^,}]+)/g;

function cellText([, column, written = '']: RegExpMatchArray): string {
  if (written.startsWith('"')) return `${column} ${JSON.parse(written)}`;
  return `${column} ${column === 'amount' ? grouped(money(written)) : written}`;
}

/** What a person typed into a form, a sentence for each row. A parameter has an event of its own. */
export async function enteredRows(blobs: Blobs, { file, outcome, version, settings }: FileChange): Promise<string[]> {
  if (outcome !== 'accepted' || !isEntered(file) || !version.original || settings?.length) return [];
  const lines = Buffer.from(await getBlob<string>(blobs, version.original), 'base64')
    .toString()
    .trim()
    .split('\n');
  return lines.map((line) => `Entered ${[...line.matchAll(CELL)].map(cellText).join('; ')}.`.slice(0, 1000));
}
