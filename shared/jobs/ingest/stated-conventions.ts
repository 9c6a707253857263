import { conventions as conventionsDataset } from '../../clearing/datasets.ts';
import { headers } from '../../clearing/headers.ts';
import { values } from '../../clearing/values.ts';
import type { Conventions } from '../../drops/drop.ts';
import { headerConventions } from '../../drops/header-mapping.ts';
import { valueConventions } from '../../drops/value-mapping.ts';
import type { Blobs } from '../../storage/ports.ts';
import { acceptedFiles, type CatalogFile } from './catalog.ts';
import { loadRows } from './load-rows.ts';

/** These say how other files are read, so they are taken in first. */
export const isAboutReading = (dataset: string | undefined): boolean =>
  dataset === conventionsDataset.name || dataset === headers.name || dataset === values.name;

/** What the latest of a market's `conventions` files states, with the mapping in its `headers` and `values` files. */
export async function conventionsOf(blobs: Blobs, files: readonly CatalogFile[]): Promise<Conventions> {
  const row = (await loadRows(blobs, conventionsDataset, acceptedFiles(files, conventionsDataset.name))).at(-1);
  const { decimal, dates, encoding, time_zone } = (row ?? {}) as Conventions;
  const mapped = await loadRows(blobs, headers, acceptedFiles(files, headers.name));
  const coded = await loadRows(blobs, values, acceptedFiles(files, values.name));
  return { decimal, dates, encoding, time_zone, ...headerConventions(mapped), ...valueConventions(coded) };
}
