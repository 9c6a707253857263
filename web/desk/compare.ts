import { Hono } from 'hono';
import { houseFiguresOf } from '../../shared/clearing/house-figures.ts';
import { holderOf } from '../../shared/clearing/members/holder.ts';
import { isDay } from '../../shared/core/day.ts';
import { heading, list, paragraph, working } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { titled } from '../../shared/desk/answers/common.ts';
import { type Comparison, compare, type Difference, type Question } from '../../shared/desk/compare/compare.ts';
import { oursOn } from '../../shared/desk/compare/our-figures.ts';
import {
  dayBlocks,
  differenceTable,
  largestFirst,
  signablePdf,
  summaryBlocks,
} from '../../shared/desk/compare/report.ts';
import { readTheirs, type Theirs } from '../../shared/desk/compare/their-figures.ts';
import { fileOf } from '../../shared/jobs/ingest/originals.ts';
import { staged } from '../../shared/jobs/operations/upload.ts';
import { html } from '../../shared/reports/html/html.ts';
import { refuse } from '../access/identify.ts';
import { costly } from '../access/limits.ts';
import { readFigure } from '../forms/figure.ts';
import { ENGLISH } from '../forms/phrases.ts';
import { openMarket } from '../open-market.ts';
import { field, hidden, query } from '../pages/forms.ts';
import { type Piece, show } from '../pages/page.ts';
import { buttonLink, drawn, folded, paged } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { compareForm, headersForm } from './compare-forms.ts';
import { deskPage } from './frame.ts';
import { deskPath, link, memberLink } from './links.ts';

const TITLE = 'Compare with your own figures';

function questionOf(c: Request): Question {
  const { date = '', from = '', tolerance, afresh } = c.req.query();
  return {
    ...{ date: isDay(date) ? date : undefined, from: isDay(from) ? from : undefined, afresh: Boolean(afresh) },
    tolerance: tolerance ? readFigure({ name: 'tolerance', kind: 'amount' }, tolerance, ENGLISH) : undefined,
  };
}

async function uploaded(c: Request) {
  const { site, market } = c.var;
  const { file = '', name = '' } = c.req.query();
  const source = await openMarket(site.store, market);
  return { source, theirs: await readTheirs(source, fileOf(name, await staged(site.store, file))) };
}

function questionForm(c: Request) {
  const { file = '', name = '', date, from, tolerance, afresh } = c.req.query();
  return query(
    'Compare again',
    hidden({ file, name }),
    field('From', 'from', { type: 'date', value: from, isOptional: true }),
    field('Day, or last day', 'date', { type: 'date', value: date, isOptional: true }),
    field('Pass over differences up to', 'tolerance', { value: tolerance, isOptional: true }),
    html`<label class="check"><input type="checkbox" name="afresh" value="yes"${Boolean(afresh) && html` checked`}> By today's files, with all corrections</label>`,
  );
}

function differencesOf(c: Request, { differences }: Comparison): Piece {
  const { market } = c.var;
  const all = largestFirst(differences);
  const { shown, pager } = paged(c, all);
  const workingOf = ({ date, account: holder, run }: Difference): string =>
    deskPath(market, run === null ? 'compare/working' : 'explain', { date, holder });
  const { columns, rows } = differenceTable(shown);
  const linked = shown.map((one, index) => [
    ...[one.date, one.member ? memberLink(market, one.member, one.account) : one.account],
    ...(rows[index]?.slice(2) ?? []),
    one.ours !== null && link(workingOf(one), 'Our working'),
  ]);
  return (
    all.length > 0 && [
      heading('Differences, the largest first'),
      drawn(differenceTable(all), linked, [...columns, 'Why']),
      pager,
    ]
  );
}

const mappingOf = (c: Request, { proposedHeaders = [] }: Theirs) =>
  headersForm.draw(c, Object.fromEntries(proposedHeaders.map(({ column, header }) => [column, header])));

async function outcomeOf(c: Request): Promise<Piece> {
  const { source, theirs } = await uploaded(c);
  if (theirs.errors.length > 0)
    return [
      paragraph(`${theirs.file} cannot be read, so nothing was compared.`, 'alert'),
      theirs.proposedHeaders?.length
        ? paragraph(
            'Its headers are not known yet. Those below are a guess: put them right, and add any that are missing.',
          )
        : list(theirs.errors.map(({ line, message }) => `Line ${line}: ${message}`)),
      heading('What its columns are called'),
      await mappingOf(c, theirs),
    ];
  const comparison = await compare(source, theirs, questionOf(c));
  const { done: _, page: __, ...asked } = c.req.query();
  return [
    summaryBlocks(comparison),
    html`<p>${buttonLink(deskPath(c.var.market, 'compare/report.pdf', asked), 'Report to sign (PDF)')}</p>`,
    differencesOf(c, comparison),
    dayBlocks(comparison),
    heading('Other days, or another way'),
    questionForm(c),
    folded("Say what the file's columns are called", await mappingOf(c, theirs)),
  ];
}

export const comparing = new Hono<Env>()
  .get('/compare', costly, async (c) => {
    const [holder] = Object.keys(houseFiguresOf(c.var.market.datasets).columns);
    const outcome =
      c.req.query('file') &&
      (await outcomeOf(c).catch((error): Piece => {
        if (error instanceof UsageError) return [paragraph(error.message, 'alert'), questionForm(c)];
        throw error;
      }));
    const about = `The file needs a row for each ${holder} with its requirement. It may also give the collateral, and the day. Nothing is changed, and nobody is mailed.`;
    const form = await compareForm.draw(c);
    return show(
      c,
      { ...deskPage(c, TITLE), lead: 'Run Ballast beside your own spreadsheet until the two agree.' },
      outcome ? [outcome, folded('Compare another file', form)] : [paragraph(about), form],
    );
  })
  .get('/compare/report.pdf', costly, async (c) => {
    const { source, theirs } = await uploaded(c);
    if (theirs.errors.length > 0) throw new UsageError(`${theirs.file} cannot be read.`);
    const comparison = await compare(source, theirs, questionOf(c));
    return c.body(new Uint8Array(await signablePdf(comparison)), 200, {
      'Content-Type': 'application/pdf',
      'Content-Disposition': `attachment; filename="parallel-run-${comparison.market}-${comparison.days.at(-1)?.date}.pdf"`,
    });
  })
  .get('/compare/working', costly, async (c) => {
    const { date = '', holder } = c.req.query();
    const ours = isDay(date) ? await oursOn(await openMarket(c.var.site.store, c.var.market), date, true) : undefined;
    const row = ours?.result.requirements.find((one) => holderOf(one) === holder);
    if (!ours || !row) throw refuse(404, 'There are no figures for this holder on that day.');
    return show(
      c,
      { ...deskPage(c, `${holder} on ${date}`), lead: "Worked out now from today's files. It is not a stored run." },
      titled('Data is missing, so these figures may be wrong:', ours.result.missing),
      working(row.explanation),
    );
  })
  .route('/', compareForm.routes)
  .route('/', headersForm.routes);
