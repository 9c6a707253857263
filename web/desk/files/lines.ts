import { Hono } from 'hono';
import { sortBy } from '../../../shared/core/collections.ts';
import { table } from '../../../shared/core/document.ts';
import { findRun } from '../../../shared/desk/stored-runs.ts';
import { catalogAt, readCatalog } from '../../../shared/jobs/ingest/catalog.ts';
import { visitRows } from '../../../shared/jobs/ingest/load-rows.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { refuse } from '../../access/identify.ts';
import { costly } from '../../access/limits.ts';
import { openMarket } from '../../open-market.ts';
import { hereWith, navigation, show } from '../../pages/page.ts';
import type { Env } from '../../site.ts';
import { deskPage } from '../frame.ts';
import { deskPath, link } from '../links.ts';

const LINES_SHOWN = 100;

export const cellText = (value: unknown): string =>
  typeof value === 'object' ? JSON.stringify(value) : String(value ?? '');

export const lines = new Hono<Env>().get('/file', costly, async (c) => {
  const { site, market } = c.var;
  const { name, line, run } = c.req.query();
  const pinned =
    Number(run) > 0 && (await findRun(await openMarket(site.store, market), { run: Number(run) })).entry.inputs.catalog;
  const { files } = await (pinned ? catalogAt(site.store, pinned) : readCatalog(site.store, market.name));
  const file = files.find((one) => one.name === name);
  const dataset = market.datasets.find((one) => one.name === file?.dataset);
  if (!file?.accepted || !dataset) throw refuse(404, 'No such file counts.');
  const from = Number(line) || 1;
  const rows: Record<string, unknown>[] = [];
  const accepted = { ...file.accepted, merged: undefined };
  let hasMore = false;
  await visitRows(site.store.blobs, dataset, [{ ...file, accepted }], undefined, (row) => {
    if (row.line >= from && row.line < from + LINES_SHOWN) rows.push(row);
    hasMore ||= row.line >= from + LINES_SHOWN;
  });
  const columns = [
    'line',
    ...Object.keys(dataset.columns).filter((column) => rows.some((row) => row[column] !== undefined)),
  ];
  return show(
    c,
    deskPage(c, file.name),
    html`<p>From line ${from}, as it was read.${dataset.summed && ' Lines that share a key are added up under the first of them.'} ${link(deskPath(market, 'versions', { name: file.name }), 'Its versions')}</p>`,
    table(
      columns,
      sortBy(rows, (row) => Number(row.line)).map((row) => columns.map((column) => cellText(row[column]))),
    ),
    navigation(c, 'Lines', [
      ...(from > 1 ? [['Earlier lines', hereWith(c, { line: `${Math.max(from - LINES_SHOWN, 1)}` })] as const] : []),
      ...(hasMore ? [['Later lines', hereWith(c, { line: `${from + LINES_SHOWN}` })] as const] : []),
    ]),
  );
});
