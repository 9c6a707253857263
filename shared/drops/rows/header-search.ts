import { hasLek } from '../cells/marks.ts';
import { readTitles, type Titled } from '../cells/titles.ts';
import type { MappedHeader } from '../drop.ts';
import { quoted, Refusal } from '../findings.ts';
import type { Pass } from '../formats/table.ts';
import { MAP_IT, proposeHeaders } from '../header-proposal.ts';
import { LIMITS } from '../limits.ts';
import { type Header, isComplete, missingMessage, otherColumns, surveyRow } from './header.ts';

export const EMPTY_FILE =
  'The file is empty, as a failed export leaves it. To say that there are no rows, drop the header alone';

const isWide = ({ labels }: Header): boolean => labels.filter(Boolean).length > 1;

/** Looks for the header below any titles, and says what came nearest if there is none. */
export class HeaderSearch {
  readonly #pass: Pass;
  readonly #above: { header: Header; line: number }[] = [];

  constructor(pass: Pass) {
    this.#pass = pass;
  }

  /** Takes the header that a row would make, and tells whether it is the one. */
  accepts(header: Header, line: number): boolean {
    if (!isComplete(header)) {
      if (this.#above.push({ header, line }) > LIMITS.rowsAboveHeader) throw this.failure();
      return false;
    }
    for (const title of this.#above) this.#pass.findings.warn('Rows above the header were ignored', title.line);
    return true;
  }

  titled(captions: readonly string[]): Titled {
    const titles = this.#above.map(({ header }) => header.labels.filter(Boolean).join(' '));
    return readTitles([...captions, ...titles], hasLek(this.#pass.options.market));
  }

  #proposal(header: Header, line: number): MappedHeader[] {
    const { name, columns } = this.#pass.options.dataset;
    const below = this.#above.filter((row) => row.line > line).map((row) => row.header.labels);
    for (const cells of [[], ...below]) surveyRow(this.#pass, header, cells);
    const wanted = Object.entries(columns)
      .filter(([column]) => !header.slots.has(column))
      .map(([column, { type, optional }]) => ({ name: column, isOptional: optional, ...type }));
    const spare = otherColumns(header).flatMap(({ index, label }) =>
      label ? { label, samples: below.map((cells) => cells[index] ?? '') } : [],
    );
    return proposeHeaders(name, wanted, spare);
  }

  failure(): Refusal {
    const { dataset } = this.#pass.options;
    const [best] = this.#above.toSorted(
      (a, b) => b.header.slots.size - a.header.slots.size || Number(isWide(b.header)) - Number(isWide(a.header)),
    );
    if (!best) return new Refusal(EMPTY_FILE);
    const { header, line } = best;
    const wanted = header.missing.length > 0 ? header.missing : Object.keys(dataset.columns);
    const cause =
      header.slots.size === 0
        ? `No header names the columns of ${dataset.name}: ${wanted.join(', ')}. The file starts ${quoted(header.labels.join(','))}`
        : wanted.map((name) => `${name}: ${missingMessage(header, name)}`).join('; ');
    return isWide(header)
      ? new Refusal(`${cause}. ${MAP_IT}`, line, this.#proposal(header, line))
      : new Refusal(cause, line);
  }
}
