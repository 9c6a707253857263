import { FORM_NAMES, FORMS_DAY, type FormName, forms } from '../../clearing/guarantees/forms.ts';
import type { Market } from '../../clearing/market.ts';
import type { Fact } from '../../core/dataset.ts';
import { acceptedFiles, readCatalog } from '../../jobs/ingest/catalog.ts';
import { loadRows } from '../../jobs/ingest/load-rows.ts';
import type { Store } from '../../storage/ports.ts';

/** The forms that the house has supplied, in the order of their life. */
export async function suppliedForms(store: Store, market: Market): Promise<Map<FormName, Fact<typeof forms>>> {
  const files = acceptedFiles((await readCatalog(store, market.name)).files, forms.name);
  const rows = await loadRows(store.blobs, forms, files, [{ from: FORMS_DAY, to: FORMS_DAY }]);
  const known = rows as readonly unknown[] as readonly Fact<typeof forms>[];
  return new Map(
    FORM_NAMES.flatMap((name) => known.filter(({ form }) => form === name).map((row) => [name, row] as const)),
  );
}
