import { Hono } from 'hono';
import { sortBy } from '../../../shared/core/collections.ts';
import { numeric, paragraph, table } from '../../../shared/core/document.ts';
import { utcInstant } from '../../../shared/core/time.ts';
import { type CatalogFile, readCatalog } from '../../../shared/jobs/ingest/catalog.ts';
import { field, query } from '../../pages/forms.ts';
import { show } from '../../pages/page.ts';
import { drawn, paged, tag, timeIn } from '../../pages/pieces.ts';
import type { Env } from '../../site.ts';
import { deskPage } from '../frame.ts';
import { deskPath, link } from '../links.ts';
import { lines } from './lines.ts';
import { versions } from './versions.ts';

function stateOf({ accepted, errors, latest }: CatalogFile) {
  if (errors) return ['rejected', 'bad'] as const;
  if (!accepted) return ['withdrawn', 'plain'] as const;
  return accepted.sha256 === latest.sha256
    ? (['counts', 'ok'] as const)
    : (['an earlier version counts', 'warn'] as const);
}

export const files = new Hono<Env>()
  .get('/files', async (c) => {
    const { site, market } = c.var;
    const { search = '' } = c.req.query();
    const all = (await readCatalog(site.store, market.name)).files;
    const found = sortBy(all, ({ latest }) => -latest.droppedAt).filter(({ name }) =>
      name.toLowerCase().includes(search.trim().toLowerCase()),
    );
    const cellsOf = (file: CatalogFile): string[] => {
      const { droppedAt, by = '', sha256 } = (!file.errors && file.accepted) || file.latest;
      return [
        file.name,
        stateOf(file)[0],
        `${file.accepted?.rows ?? ''}`,
        timeIn(market, utcInstant(droppedAt)),
        by,
        sha256,
      ];
    };
    const sheet = table(['File', 'State', numeric('Rows'), 'Arrived', 'By', 'SHA-256'], found.map(cellsOf));
    const { shown, pager } = paged(c, found);
    const linked = shown.map((file) => {
      const [state, tone] = stateOf(file);
      return [
        link(deskPath(market, 'versions', { name: file.name }), file.name),
        tag(state, tone),
        ...cellsOf(file).slice(2, -1),
      ];
    });
    return show(
      c,
      {
        ...deskPage(c, 'Files'),
        lead: 'All that the figures rest on. Open a file to see its versions, and to download, withdraw or restore one.',
      },
      all.length > 0 && query('Search', field('Name', 'search', { type: 'search', value: search, isOptional: true })),
      found.length > 0
        ? [drawn(sheet, linked, sheet.columns.slice(0, -1)), pager]
        : paragraph(all.length > 0 ? 'No file has such a name.' : 'No file has come yet.'),
    );
  })
  .route('/', versions)
  .route('/', lines);
