import { Hono } from 'hono';
import { sortBy } from '../../shared/core/collections.ts';
import { shortHash } from '../../shared/core/digest.ts';
import { numeric, paragraph, table } from '../../shared/core/document.ts';
import { utcInstant } from '../../shared/core/time.ts';
import { utcTime } from '../../shared/desk/answers/common.ts';
import { findRun } from '../../shared/desk/stored-runs.ts';
import { catalogAt, readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { visitRows } from '../../shared/jobs/ingest/load-rows.ts';
import { html } from '../../shared/reports/html/html.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { refuse } from '../access/identify.ts';
import { costly } from '../access/limits.ts';
import { openMarket } from '../open-market.ts';
import { hereWith, navigation, pathOf, show } from '../pages/page.ts';
import type { Env, Request } from '../site.ts';
import { deskPage } from './frame.ts';

const LINES_SHOWN = 100;
const MOST_EVENTS = 500;

const fileLink = (c: Request, text: string, search: Record<string, string>) =>
  html`<a href="${pathOf('desk', c.var.market.name, 'file')}?${`${new URLSearchParams(search)}`}">${text}</a>`;

export const trace = new Hono<Env>()
  .get('/files', async (c) => {
    const { files } = await readCatalog(c.var.site.store, c.var.market.name);
    const rows = sortBy(files, ({ latest }) => -latest.droppedAt).map(({ name, accepted, errors, latest }) => [
      ...[name, errors ? 'rejected' : accepted ? 'counts' : 'withdrawn', `${accepted?.rows ?? ''}`],
      ...[utcTime(utcInstant(latest.droppedAt)), latest.by ?? '', shortHash(latest.sha256)],
    ]);
    const sheet = table(['File', 'State', numeric('Rows'), 'Dropped (UTC)', 'By', 'SHA-256'], rows);
    const linked = rows
      .slice(0, MOST_EVENTS)
      .map(([name = '', ...cells]) => [cells[1] ? fileLink(c, name, { name }) : name, ...cells]);
    return show(c, deskPage(c, 'Files'), { kind: 'drawn', table: sheet, markup: dataTable(sheet.columns, linked) });
  })
  .get('/file', costly, async (c) => {
    const { site, market } = c.var;
    const { name, line, run } = c.req.query();
    const pinned =
      Number(run) > 0 &&
      (await findRun(await openMarket(site.store, market), { run: Number(run) })).entry.inputs.catalog;
    const { files } = await (pinned ? catalogAt(site.store, pinned) : readCatalog(site.store, market.name));
    const file = files.find((one) => one.name === name);
    const dataset = market.datasets.find((one) => one.name === file?.dataset);
    if (!file?.accepted || !dataset) throw refuse(404, 'No such file counts.');
    const from = Number(line) || 1;
    const rows: Record<string, unknown>[] = [];
    const accepted = { ...file.accepted, merged: undefined };
    await visitRows(site.store.blobs, dataset, [{ ...file, accepted }], undefined, (row) => {
      if (row.line >= from && row.line < from + LINES_SHOWN) rows.push(row);
    });
    const columns = [
      'line',
      ...Object.keys(dataset.columns).filter((column) => rows.some((row) => row[column] !== undefined)),
    ];
    const text = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value ?? ''));
    return show(
      c,
      deskPage(c, file.name),
      paragraph(
        `Version ${shortHash(accepted.sha256)} from line ${from}, as it was read.${dataset.summed ? ' Lines that share a key are added up under the first of them.' : ''}`,
      ),
      table(
        columns,
        sortBy(rows, (row) => Number(row.line)).map((row) => columns.map((column) => text(row[column]))),
      ),
      navigation(c, 'Lines', [
        ...(from > 1 ? [['Earlier lines', hereWith(c, { line: `${Math.max(from - LINES_SHOWN, 1)}` })] as const] : []),
        ['Later lines', hereWith(c, { line: `${from + LINES_SHOWN}` })],
      ]),
    );
  });
