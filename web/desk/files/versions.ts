import { Hono } from 'hono';
import { groupBy } from '../../../shared/core/collections.ts';
import { BYTE_ORDER_MARK, toCsv } from '../../../shared/core/csv.ts';
import { count, table } from '../../../shared/core/document.ts';
import { utcInstant } from '../../../shared/core/time.ts';
import { type CatalogFile, readCatalog } from '../../../shared/jobs/ingest/catalog.ts';
import { loadRows } from '../../../shared/jobs/ingest/load-rows.ts';
import { openOriginal } from '../../../shared/jobs/ingest/originals.ts';
import { contentsOf, type FileEvent, historyOf } from '../../../shared/jobs/ingest/versions.ts';
import { actOn } from '../../../shared/jobs/operations/index.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { bullets } from '../../../shared/reports/html/page.ts';
import { refuse } from '../../access/identify.ts';
import { costly } from '../../access/limits.ts';
import { reasonField } from '../../forms/field.ts';
import { defineForm } from '../../forms/form.ts';
import { forPage } from '../../forms/words.ts';
import { show } from '../../pages/page.ts';
import { facts, folded, paged, tag, timeIn } from '../../pages/pieces.ts';
import type { Env, Request } from '../../site.ts';
import { withdrawForm } from '../actions.ts';
import { deskPage } from '../frame.ts';
import { deskPath, link } from '../links.ts';
import { cellText } from './lines.ts';

const restoreForm = defineForm({
  under: 'market',
  path: 'restore',
  title: 'Restore this version',
  fields: [{ name: 'file' }, { name: 'sha256' }, reasonField()],
  act: (_, { file, sha256, reason }) => actOn('restore', { file, sha256, reason }),
  done: ({ file }) => `That version of ${file} counts again.`,
});

async function fileNamed({ var: { site, market }, req }: Request): Promise<CatalogFile> {
  const file = (await readCatalog(site.store, market.name)).files.find(({ name }) => name === req.query('name'));
  if (!file) throw refuse(404, 'There is no such file.');
  return file;
}

/** `events` are those of one content, earliest first. */
async function versionCard(
  c: Request,
  file: CatalogFile,
  sha256: string,
  events: readonly FileEvent[],
  number: number,
) {
  const { market } = c.var;
  const came = events.findLast(({ outcome, restored }) => outcome !== 'withdrawn' && !restored);
  const wasRead = events.some(({ outcome }) => outcome === 'accepted');
  const counts = file.accepted?.sha256 === sha256;
  const isRejected = Boolean(file.errors) && file.latest.sha256 === sha256;
  const ended = events.at(-1)?.outcome === 'withdrawn' ? 'withdrawn' : wasRead ? 'replaced' : 'could not be read';
  const decided = events.flatMap(({ outcome, restored, at, by, version, reason }) =>
    outcome === 'withdrawn' || restored
      ? `${restored ? 'Restored' : 'Withdrawn'} by ${(restored ? version.by : by) ?? 'someone unknown'}, ${timeIn(market, at)}${reason ? `: ${reason}` : ''}`
      : [],
  );
  const given = { file: file.name, sha256 };
  const canDecide = file.dataset !== 'setup';
  return html`
    <section class="task">
      <h2>Version ${number} ${isRejected ? tag('rejected', 'bad') : counts ? tag('counts', 'ok') : tag(ended)}</h2>
      ${facts(
        ['Arrived', came && timeIn(market, utcInstant(came.version.droppedAt))],
        ['From', came?.version.by],
        ['Holds', came?.rows !== undefined && count(came.rows, 'row')],
        ['Since', decided.length > 0 && bullets(decided)],
      )}
      ${isRejected && bullets((file.errors ?? []).slice(0, 10).map(({ line, message }) => `Line ${line}: ${forPage(message)}`))}
      <p class="actions">${link(deskPath(market, 'download', { name: file.name, sha256 }), 'Download')}${counts && link(deskPath(market, 'file', { name: file.name }), 'See its rows')}</p>
      ${folded('Its SHA-256', html`<pre>${sha256}</pre>`)}
      ${canDecide && (counts || isRejected) && folded('Withdraw it', await withdrawForm.draw(c, given))}
      ${canDecide && !counts && !isRejected && wasRead && folded('Restore it', await restoreForm.draw(c, given))}
    </section>`;
}

function attachment(c: Request, name: string, bytes: Uint8Array): Response {
  const base = name.replace(/^.*\//, '');
  const encoded = encodeURIComponent(base).replace(/['()*]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
  return c.body(Uint8Array.from(bytes), 200, {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename="${base.replace(/[^\w.-]/g, '_')}"; filename*=UTF-8''${encoded}`,
  });
}

export const versions = new Hono<Env>()
  .get('/versions', costly, async (c) => {
    const file = await fileNamed(c);
    const events = await historyOf(c.var.site.store, c.var.market.name, file.name);
    const all = [...groupBy(events, ({ version }) => version.sha256)].map((one, at) => [...one, at + 1] as const);
    const { shown, pager } = paged(c, all.reverse(), 'page', 20);
    return show(c, deskPage(c, file.name), await Promise.all(shown.map((one) => versionCard(c, file, ...one))), pager);
  })
  .get('/download', costly, async (c) => {
    const { site, market } = c.var;
    const { store } = site;
    const file = await fileNamed(c);
    const sha256 = c.req.query('sha256');
    const events = await historyOf(store, market.name, file.name);
    const version = events.findLast(
      (one) => one.outcome !== 'withdrawn' && !one.restored && one.version.sha256 === sha256,
    )?.version;
    if (!version) throw refuse(404, 'There is no such version.');
    const drop = (await openOriginal(store.blobs, market, file, version)) ?? (await site.reopen?.(file.name, version));
    if (drop) {
      const chunks: Buffer[] = [];
      for await (const chunk of drop.file.open()) chunks.push(Buffer.from(chunk));
      return attachment(c, file.name, Buffer.concat(chunks));
    }
    // A version that was saved over in the folder is gone, but for its rows.
    const accepted = await contentsOf(store, market.name, file.name, version.sha256);
    const dataset = market.datasets.find(({ name }) => name === file.dataset);
    if (!accepted || !dataset) throw refuse(404, 'That version could not be read, and has since been saved over.');
    const columns = Object.entries(dataset.columns).map(([title, { type }]) => ({
      title,
      numeric: type.kind === 'decimal',
    }));
    const rows = await loadRows(store.blobs, dataset, [{ ...file, accepted }]);
    const sheet = table(
      columns,
      rows.map((row) => columns.map(({ title }) => cellText(row[title]))),
    );
    return attachment(c, `${file.name.replace(/\.\w+$/, '')}-as-read.csv`, Buffer.from(BYTE_ORDER_MARK + toCsv(sheet)));
  })
  .route('/', restoreForm.routes);
