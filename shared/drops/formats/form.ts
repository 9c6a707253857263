import { FORM_NAMES, PLACEHOLDERS } from '../../clearing/guarantees/forms.ts';
import { distinct } from '../../core/collections.ts';
import type { CleanRow } from '../../core/dataset.ts';
import { type Chunks, type Content, limited, startsWith } from '../bytes/content.ts';
import { Zip } from '../bytes/zip.ts';
import type { DropFile } from '../drop.ts';
import { Refusal } from '../findings.ts';
import { nearMatch } from '../near-match.ts';

const MOST_BYTES = 2_000_000;
const NOT_WORD = 'The file is not a Word document: save it as .docx';
/** The parts in which placeholders are filled in. */
const WITH_TEXT = /^(word\/(document|header\d*|footer\d*|footnotes|comments)|docProps\/(core|app|custom))\.xml$/i;

async function bytesOf(chunks: Chunks): Promise<Buffer> {
  const all: Buffer[] = [];
  for await (const chunk of chunks) all.push(Buffer.from(chunk));
  return Buffer.concat(all);
}

/** Word splits a placeholder over several runs as it is edited, so the text is joined first. */
function placeholdersIn(xml: string): string[] {
  const text = xml.replace(/<w:(instrText|delText)\b.*?<\/w:\1>/gs, '').replace(/<[^>]*>/g, '');
  const stray = /.{0,30}[{}].{0,30}/s.exec(text.replace(/\{[^{}]{1,60}\}/g, ''));
  if (stray)
    throw new Refusal(`A brace has no partner in "${stray[0]}": write each placeholder as {member_name} is written`);
  return [...text.matchAll(/\{([^{}]+)\}/g)].map(([, name = '']) => name);
}

/** One of the house's forms. A placeholder that cannot be filled is refused now, and not when a member asks for it. */
export async function readForm({ name }: DropFile, { head, chunks }: Content): Promise<CleanRow[]> {
  const stem = name.toLowerCase().replace(/^.*[\\/]/s, '');
  const form = FORM_NAMES.find((one) => stem.startsWith(one));
  if (!form) throw new Refusal(`The file's name must begin with that of a form: ${FORM_NAMES.join(', ')}`);
  if (!startsWith(head, '504b0304')) throw new Refusal(NOT_WORD);
  const bytes = await bytesOf(limited(chunks, MOST_BYTES, 'The form is larger than 2 MB: make its pictures smaller'));
  const zip = new Zip(bytes, 'The document is cut short or damaged: save it again');
  if (!zip.has('word/document.xml') || !zip.has('[Content_Types].xml')) throw new Refusal(NOT_WORD);
  const found: string[] = [];
  for (const part of zip.parts.filter((one) => WITH_TEXT.test(one.name)))
    found.push(...placeholdersIn((await bytesOf(zip.read(part.name))).toString()));
  const unknown = found.find((one) => !PLACEHOLDERS.some((known) => known === one));
  if (unknown !== undefined) {
    const near = nearMatch(unknown, PLACEHOLDERS);
    throw new Refusal(
      `{${unknown}} is no placeholder. ${near ? `Did you mean {${near}}?` : `There are ${PLACEHOLDERS.join(', ')}`}`,
    );
  }
  return [{ line: 1, form, placeholders: distinct(found).join(', ') || 'none', document: bytes.toString('base64') }];
}
