import { mapLimit } from '../../core/concurrency.ts';
import type { Attachment, Letter } from '../../mail/letter.ts';
import type { Store } from '../../storage/ports.ts';
import { type BlobKey, putBlob } from '../../storage/records.ts';
import { letterPrefix, writeLetters } from '../send/outbox.ts';
import { commitClosing } from './close-period.ts';
import { type ClosedPeriod, type ClosingEntry, type Register, readRegister, type Shelf, unissuedIn } from './log.ts';

/** Makes the papers of one closed period. */
export interface Press {
  /** In order. */
  readonly members: readonly string[];
  statementOf(member: string): Promise<{ files: Attachment[]; letter(attachments: BlobKey): Letter }>;
  housePapers(): Promise<{ files: Attachment[]; letter: Letter }>;
}

/** A few seconds of work, which is all that a break can lose. */
const PIECE_MEMBERS = 100;
const WRITES_AT_ONCE = 8;

type Step = Pick<ClosingEntry, 'step'> & { readonly closed: ClosedPeriod; readonly letters: Letter[] };

async function nextStep({ blobs }: Store, market: string, closed: ClosedPeriod, press: Press): Promise<Step> {
  const through = closed.pieces.at(-1)?.through ?? '';
  const members = press.members.filter((member) => member > through).slice(0, PIECE_MEMBERS);
  if (members.length === 0) {
    const { files, letter } = await press.housePapers();
    const papers = [];
    for (const file of files)
      papers.push({ name: file.name, key: await putBlob(blobs, `runs/${market}/closings`, file) });
    return { step: 'papers', closed: { ...closed, papers }, letters: [letter] };
  }
  const made = await mapLimit(members, WRITES_AT_ONCE, async (member) => {
    const { files, letter } = await press.statementOf(member);
    const key = await putBlob(blobs, letterPrefix('closings', market), files);
    return { place: [member, key] as const, letter: letter(key) };
  });
  const [shelf, letters]: [Shelf, Letter[]] = [made.map(({ place }) => place), made.map(({ letter }) => letter)];
  const piece = { through: members.at(-1) ?? '', key: await putBlob(blobs, `runs/${market}/closings`, shelf) };
  return { step: 'statements', closed: { ...closed, pieces: [...closed.pieces, piece] }, letters };
}

/** Stores and posts the papers that closed periods still lack, a piece at a time. False if it was told to stop first. */
export async function issuePapers(
  store: Store,
  market: string,
  pressFor: (register: Register, closed: ClosedPeriod) => Promise<Press>,
  goesOn: () => boolean | Promise<boolean> = () => true,
): Promise<boolean> {
  let ready: { period: string; press: Press } | undefined;
  for (let isFirst = true; ; isFirst = false) {
    const register = await readRegister(store, market);
    const waiting = unissuedIn(register);
    if (!waiting) return true;
    if (!isFirst && !(await goesOn())) return false;
    const { period } = waiting;
    if (ready?.period !== period) ready = { period, press: await pressFor(register, waiting) };
    const { step, closed, letters } = await nextStep(store, market, waiting, ready.press);
    const periods = register.periods.map((one) => (one === waiting ? closed : one));
    const posted = await writeLetters(store.blobs, letterPrefix('closings', market), closed.closedWith ? [] : letters);
    await commitClosing(store, market, { ...register, periods }, { period, step, letters: posted });
  }
}
