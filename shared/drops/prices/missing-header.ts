import { quoted, Refusal } from '../findings.ts';
import { MAP_IT, proposeHeaders, type Wanted } from '../header-proposal.ts';
import type { Survey } from '../survey.ts';
import { NOT_DAY_AHEAD } from './price-columns.ts';
import { isPrice, isRoleName, isTime, namesOtherPrice } from './price-names.ts';

/** The refusal of a table in whose first rows no header was found, with a guess at its mapping. */
export function missingHeader(
  rows: readonly { readonly labels: readonly string[]; readonly line: number }[],
  delimiter: string | undefined,
  survey?: Survey,
): Refusal {
  const at = rows.findIndex(({ labels }) => labels.filter(Boolean).length > 1);
  const { labels = [], line = 1 } = rows[at] ?? rows[0] ?? {};
  const cause = `A header is missing that names price, and start or date. Instead there is ${quoted(labels.join(delimiter))}`;
  if (at < 0 || labels.some((label) => /^\d{2}/.test(label))) return new Refusal(cause, line);
  const below = rows[at + 1]?.labels ?? [];
  const spare = labels.flatMap((label, index) =>
    label && !isPrice(label) && !isRoleName(label) && !namesOtherPrice(label)
      ? { label, samples: rows.slice(at + 1).map((row) => row.labels[index] ?? '') }
      : [],
  );
  const hasTimes = below.some((text) => /\d[ T]\d\d?:\d\d/.test(text));
  const wanted: Wanted[] = [];
  if (!labels.some(isTime)) wanted.push(hasTimes ? { name: 'start', kind: 'instant' } : { name: 'date', kind: 'day' });
  if (!labels.some(isPrice)) wanted.push({ name: 'price', kind: 'decimal' });
  if (survey) survey.absent = wanted.map(({ name }) => name);
  for (const { label, samples } of spare) for (const text of samples) survey?.noteCell(label, text);
  const other = labels.some(isPrice) ? undefined : labels.find(namesOtherPrice);
  const aside = other ? ` As for ${quoted(other)}, ${NOT_DAY_AHEAD}.` : '';
  return new Refusal(`${cause}.${aside} ${MAP_IT}`, line, proposeHeaders('prices', wanted, spare));
}
