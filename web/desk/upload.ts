import { Hono } from 'hono';
import { sha256 } from '../../shared/core/digest.ts';
import { count, heading, list, numeric, paragraph, table } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { titled } from '../../shared/desk/answers/common.ts';
import { headersFileLines } from '../../shared/desk/answers/proposed-headers.ts';
import { problemList } from '../../shared/desk/answers/run.ts';
import { tryFile } from '../../shared/desk/try-file.ts';
import { readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { placeDrop } from '../../shared/jobs/ingest/drop-path.ts';
import { arrivalNow } from '../../shared/jobs/ingest/enter.ts';
import { ingest } from '../../shared/jobs/ingest/ingest.ts';
import { fileOf, withOriginal } from '../../shared/jobs/ingest/originals.ts';
import type { Drop } from '../../shared/jobs/ingest/take-in.ts';
import { runAgain } from '../../shared/jobs/run/enter-and-run.ts';
import { html } from '../../shared/reports/html/html.ts';
import { costly } from '../access/limits.ts';
import { openMarket } from '../open-market.ts';
import { field, form, hidden, posted, requiredChoice } from '../pages/forms.ts';
import { show } from '../pages/page.ts';
import type { Env, Request } from '../site.ts';
import { deskPage } from './frame.ts';

/** A file waits here between being tried and being committed. A stack deletes it after a week. */
const stagedKey = (hash: string): string => `uploads/${hash}`;

/** A file replaces the one of its name, wherever in its dataset that lies. */
async function dropOf(c: Request, dataset: string, written: string, content: Uint8Array): Promise<Drop> {
  const { site, market, person } = c.var;
  const base = written.normalize('NFC').replace(/^.*[\\/]/s, '');
  const known = (await readCatalog(site.store, market.name)).files.find(
    (file) => file.dataset === dataset && file.name === `${market.name}/${base}`,
  );
  const name = known?.name ?? `${market.name}/${dataset}/${base}`;
  const place = placeDrop([market], name);
  if (place.kind !== 'drop' || place.dataset?.name !== dataset || !/^[^\p{C}:]{1,200}$/u.test(base)) {
    throw new UsageError(`"${base}" cannot be the name of a file of ${dataset}.`);
  }
  return {
    file: fileOf(name, content),
    dataset: place.dataset,
    arrival: await arrivalNow(site.store, market, person.by),
  };
}

export const upload = new Hono<Env>()
  .get('/upload', (c) => {
    const { market, site } = c.var;
    return show(
      c,
      deskPage(c, 'Upload a file'),
      paragraph(
        `You first see its errors, or its effect on each member. Nothing counts until you commit it. A file may have up to ${site.mostUploadBytes / 1e6} MB.`,
      ),
      html`<form method="post" enctype="multipart/form-data">${requiredChoice(
        'Dataset',
        'dataset',
        market.datasets.map(({ name }) => name),
      )}${field('File', 'file', { type: 'file' })}<button>Try it</button></form>`,
    );
  })
  .post('/upload', costly, async (c) => {
    const { site, market } = c.var;
    const { dataset, file } = await c.req.parseBody();
    if (typeof dataset !== 'string' || !(file instanceof File)) throw new UsageError('Choose a dataset and a file.');
    const content = new Uint8Array(await file.arrayBuffer());
    const drop = await dropOf(c, dataset, file.name, content);
    const { name } = drop.file;
    const { errors, rows, notes, date, effects, newlyMissing, proposedHeaders } = await tryFile(
      await openMarket(site.store, market),
      drop,
    );
    if (errors.length > 0) {
      return show(
        c,
        { ...deskPage(c, name), status: 422 },
        paragraph('It would be rejected. Nothing has been stored.', 'alert'),
        problemList(name, errors),
        proposedHeaders.length > 0 && [
          heading('What its headers may mean'),
          paragraph(
            'This mapping is a guess. Check it, fill in any empty header, save it under a new name that ends in .csv, and upload that as the dataset "headers". Then try this file again.',
          ),
          html`<pre>${headersFileLines(proposedHeaders).map((line) => [line, html`&#10;`])}</pre>`,
        ],
      );
    }
    const hash = sha256(content);
    await site.store.blobs.put(stagedKey(hash), content);
    const cells = effects.map(({ member, account, required, collateral, shortfall }) => [
      ...[member, account ?? ''],
      ...[required, collateral, shortfall].flatMap(({ after, change }) => [after, change]),
    ]);
    return show(
      c,
      deskPage(c, name),
      paragraph(`It reads as ${count(rows, 'row')}. Nothing counts yet.`),
      notes.length > 0 && list(notes),
      titled('It would leave this missing:', newlyMissing),
      heading('Its effect on each member'),
      cells.length > 0
        ? table(
            ['Member', 'Account', ...['Required', 'Change', 'Held', 'Change', 'Shortfall', 'Change'].map(numeric)],
            cells,
          )
        : paragraph(
            date
              ? `It changes no figure of ${date}. Rows of later days count when those are run.`
              : 'The market has no run yet.',
          ),
      form(c.req.path.replace(/upload$/, 'commit'), 'Commit it', hidden({ dataset, name: file.name, hash })),
    );
  })
  .post('/commit', costly, async (c) => {
    const { site, market, person } = c.var;
    const { dataset = '', name = '', hash = '' } = await posted(c);
    const content = /^[\da-f]{64}$/.test(hash) ? await site.store.blobs.get(stagedKey(hash)) : undefined;
    if (!content) throw new UsageError('Upload the file again.');
    await site.change(async () => {
      const drop = await dropOf(c, dataset, name, content);
      await site.keep?.(drop.file.name, content);
      await ingest(site.store, market, [await withOriginal(site.store.blobs, market, drop)], { reopen: site.reopen });
      await runAgain(site.store, market, person.by);
    });
    return c.redirect('/desk', 303);
  });
