import { Hono } from 'hono';
import type { Market } from '../../shared/clearing/market.ts';
import { BYTE_ORDER_MARK } from '../../shared/core/csv.ts';
import { givenColumns } from '../../shared/core/dataset.ts';
import { count, heading, paragraph, table } from '../../shared/core/document.ts';
import { format } from '../../shared/desk/templates.ts';
import { actOn } from '../../shared/jobs/operations/index.ts';
import { html } from '../../shared/reports/html/html.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { refuse } from '../access/identify.ts';
import { costly } from '../access/limits.ts';
import type { Choice } from '../forms/field.ts';
import { defineForm } from '../forms/form.ts';
import { inWords } from '../forms/words.ts';
import { show } from '../pages/page.ts';
import type { Env } from '../site.ts';
import { hintOf } from './entry/columns.ts';
import { deskPage } from './frame.ts';
import { deskPath, link } from './links.ts';
import { mappingFields, mappingIn } from './mapping.ts';

const HAS_NO_HEADER: readonly (string | undefined)[] = ['bank', 'forms'];

const uploadable = ({ datasets }: Market) => datasets.filter(({ name }) => name !== 'setup');

const doneText = (_: unknown, { file, rows }: { file: string; rows: number }): string =>
  `${file} is taken in, with ${count(rows, 'row')}.`;

const uploadForm = defineForm({
  under: 'market',
  path: 'upload',
  title: (_, { fileName }) => (fileName ? `Take in ${fileName}` : 'Upload a file'),
  buttons: 'Try it',
  isNeverAtOnce: true,
  fields: async (place, values) => [
    {
      name: 'dataset',
      label: 'Dataset',
      hint: 'What the file holds',
      choices: uploadable(place.market).map(({ name }): Choice => [name, inWords(name)]),
    },
    {
      name: 'file',
      label: 'File',
      kind: 'file',
      hint: `CSV, a workbook, JSON Lines or a bank's statement, of up to ${place.site.mostUploadBytes / 1e6} MB`,
    },
    ...(values.file ? [{ name: 'hash', value: values.file }] : []),
    ...(await mappingFields(place, values)),
  ],
  furtherQuestions:
    'The file has columns or codes that are new here. Check what they mean: your answers hold for later files too.',
  act: ({ market }, values) =>
    actOn('upload', {
      market: market.name,
      dataset: values.dataset,
      name: values.fileName,
      sha256: values.file,
      ...mappingIn(values),
    }),
  preview: (_, __, { file, rows }) => [paragraph(`It reads as ${count(rows, 'row')}, and is kept as ${file}.`)],
  done: doneText,
});

/** For scripts, which name a file that they have tried by its hash. */
const commitForm = defineForm({
  under: 'market',
  path: 'commit',
  title: 'Take in the file',
  fields: [{ name: 'dataset' }, { name: 'name' }, { name: 'hash' }],
  act: ({ market }, { dataset, name, hash }) => actOn('upload', { market: market.name, dataset, name, sha256: hash }),
  done: doneText,
});

export const upload = new Hono<Env>()
  .get('/upload', async (c) => {
    const { market } = c.var;
    const { dataset: name, back } = c.req.query();
    const chosen = uploadable(market).find((one) => one.name === name);
    const template = (dataset: string) =>
      !HAS_NO_HEADER.includes(dataset) && link(deskPath(market, 'template', { dataset }), 'Template');
    const columns = chosen && !HAS_NO_HEADER.includes(chosen.name) ? givenColumns(chosen) : [];
    return show(
      c,
      {
        ...deskPage(c, chosen ? `Upload ${inWords(chosen.name).toLowerCase()}` : 'Upload a file'),
        lead: chosen
          ? hintOf(chosen.description)
          : 'You see its errors, or its effect, before anything counts. It replaces a file of the same name.',
      },
      await uploadForm.draw(c, { dataset: chosen?.name, back }, { isStacked: true }),
      chosen &&
        columns.length > 0 && [
          heading('Its columns'),
          html`<p>Your own export will do: you are asked what its columns mean. Or fill in this: ${template(chosen.name)}</p>`,
          table(
            ['Column', 'Needed', 'Written as', 'Meaning'],
            columns.map(([title, column]) => [
              title,
              column.optional ? 'no' : 'yes',
              format(column),
              hintOf(column.description),
            ]),
          ),
        ],
      !chosen && [
        heading('What each dataset is'),
        html`${dataTable(
          ['Dataset', { title: 'What it holds', prose: true }, 'To fill in'],
          uploadable(market).map((one) => [
            link(deskPath(market, 'upload', { dataset: one.name }), inWords(one.name)),
            hintOf(one.description),
            template(one.name),
          ]),
        )}`,
      ],
    );
  })
  .get('/template', (c) => {
    const dataset = uploadable(c.var.market).find(
      ({ name }) => name === c.req.query('dataset') && !HAS_NO_HEADER.includes(name),
    );
    if (!dataset) throw refuse(404, 'There is no such template.');
    return c.body(
      `${BYTE_ORDER_MARK}${givenColumns(dataset)
        .map(([name]) => name)
        .join(',')}\r\n`,
      200,
      {
        'Content-Type': 'text/csv; charset=utf-8',
        'Content-Disposition': `attachment; filename="${dataset.name}.csv"`,
      },
    );
  })
  .post('/upload', costly)
  .post('/commit', costly)
  .route('/', uploadForm.routes)
  .route('/', commitForm.routes);
