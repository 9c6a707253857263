import { Hono } from 'hono';
import { concernedBy, filesOf, type Review } from '../../shared/clearing/commitments/review.ts';
import { someOf } from '../../shared/clearing/findings.ts';
import type { Market } from '../../shared/clearing/market.ts';
import { holderOf } from '../../shared/clearing/members/holder.ts';
import { callRequested } from '../../shared/controls/four-eyes.ts';
import { heading, numeric, paragraph, table } from '../../shared/core/document.ts';
import { grouped } from '../../shared/core/money.ts';
import { openReviews } from '../../shared/desk/lives/result.ts';
import { lifeOfReview, type ReviewLife, reviewsEndedSince } from '../../shared/desk/lives/review.ts';
import { shortfallCell } from '../../shared/reports/frame.ts';
import { html } from '../../shared/reports/html/html.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { refuse } from '../access/identify.ts';
import { costly } from '../access/limits.ts';
import { inWords } from '../forms/words.ts';
import { openMarket } from '../open-market.ts';
import { type Piece, show } from '../pages/page.ts';
import { drawn, facts, notice, paged, tag, timeIn } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { reviewForm } from './actions.ts';
import { firstDay, sinceQuery } from './call-tables.ts';
import { holderText, workingPath } from './cover-table.ts';
import { awaitedWaterfalls } from './defaults/page.ts';
import { deskPage } from './frame.ts';
import { history } from './history.ts';
import { callLink, deskPath, link, memberLink, reviewLink } from './links.ts';
import { capital, linked, say } from './words.ts';

const SUBJECTS: Readonly<Record<Review['kind'], string>> = {
  requirement: 'A requirement out of proportion',
  deposit: 'A deposit out of proportion',
  parameter: 'A change of a parameter',
  'omitted-holdings': 'Holdings that a file leaves out',
  'moved-holding': 'A holding under another account',
  'lost-collateral': 'Collateral that has gone from the files',
  'far-day': 'A day far from all others',
  'close-days': 'Two clearing days close together',
  'bank-account': "A change of the house's bank account",
  default: 'A default waits for a second person',
  'typed-cash': 'Cash that was typed in',
  decision: 'A request for a second person',
};

export const subjectOf = ({ kind }: Review): string => SUBJECTS[kind];

/** A request has a person's own words, which are never reworded. */
export const reasonOf = (market: Market, { reason, proposal }: Review) => (proposal ? linked : say)(market, reason);

function theLine(market: Market, { review, line, run }: ReviewLife): Piece {
  const place = { line: `${review.line ?? 1}`, run: `${run}` };
  const files = filesOf(review).map(
    (name) =>
      html`<p>${link(deskPath(market, 'file', { name, ...place }), review.line ? `${name}, line ${review.line}` : name)}</p>`,
  );
  const cells = Object.entries(line?.dataset.columns ?? {}).map(([name, { type }]) => {
    const value = line?.row[name] ?? '';
    const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
    return [inWords(name), type.kind === 'decimal' ? grouped(text) : text] as const;
  });
  return (
    files.length > 0 && [
      heading(line ? 'The line' : files.length > 1 ? 'The files that may be the cause' : 'The file'),
      files,
      line && facts(...cells),
      line?.dataset.summed !== undefined &&
        paragraph('Lines of the file that share this key are added up here.', 'quiet'),
    ]
  );
}

function theEffect(c: Request, { effect, result, end }: ReviewLife): Piece {
  if (effect.length === 0) return undefined;
  const { market } = c.var;
  const when = end ? 'then' : 'now';
  const amounts = ['Required before', `Required ${when}`, 'Held before', `Held ${when}`, `Shortfall ${when}`].map(
    numeric,
  );
  const figuresOf = ({ before, now }: ReviewLife['effect'][number]) => [
    ...[before?.required ?? '', now.required, before?.collateral ?? '', now.collateral],
  ];
  const sheet = table(
    ['Member', 'Holder', ...amounts],
    effect.map((one) => [one.now.member, holderText(one.now), ...figuresOf(one), one.now.shortfall]),
  );
  const { shown, pager } = paged(c, effect);
  const rows = shown.map((one) => [
    memberLink(market, one.now.member),
    // The day's latest run no longer has the figures of a review that has ended.
    end ? holderText(one.now) : link(workingPath(market, one.now, result.date), holderText(one.now)),
    ...[...figuresOf(one), shortfallCell(one.now.shortfall)],
  ]);
  return [
    heading(`The effect, in ${result.currency}`),
    drawn(sheet, rows),
    pager,
    !end &&
      paragraph(
        'While the review is open, none of their calls is closed or reduced, no release is allowed and no credit limit is raised.',
      ),
  ];
}

async function decide(c: Request, review: Review): Promise<Piece> {
  const { id, file, proposal } = review;
  const upload = link(deskPath(c.var.market, 'upload'), 'upload the corrected file');
  const advice = proposal
    ? html`Approve it, and it takes effect. Reject it, and nothing changes. Whoever asked cannot approve it.`
    : html`If it is right, approve it. If it is wrong, ${upload}, which ends the review.${file !== null && ' Reject takes this whole version of the file out, with its true rows.'}`;
  return [
    heading('Decide'),
    html`<p>${advice}</p>`,
    await reviewForm.draw(c, { review: id, only: file || proposal ? undefined : 'approve' }),
  ];
}

async function reviewPage(c: Request, id: string): Promise<Response> {
  const { site, market } = c.var;
  const life = await lifeOfReview(await openMarket(site.store, market), id);
  if (!life) throw refuse(404, 'There is no such review in this market.');
  const { review, end } = life;
  const { waitsUntil, broughtBy, openedAt } = review;
  const call = callRequested(review);
  const steps = life.history.map(({ when, event, cause, by }) => ({
    ...{ when, by, title: capital(event) },
    text: event === 'opened' ? reasonOf(market, { ...review, reason: cause }) : linked(market, cause),
  }));
  return show(
    c,
    { ...deskPage(c, subjectOf(review)), lead: [`Review ${id} `, end ? tag(end.event) : tag('open', 'warn')] },
    notice(end ? 'info' : 'caution', reasonOf(market, review)),
    facts(
      ['Opened', timeIn(market, openedAt)],
      ['Brought by', broughtBy.join(', ')],
      ['Call', call && callLink(market, call)],
      ['Concerns', life.effect.length === 0 && someOf(concernedBy(review).map(holderOf))],
      ['Letters wait until', !end && waitsUntil && `${timeIn(market, waitsUntil)}, and then go by themselves`],
    ),
    theLine(market, life),
    !end && review.defaults && (await awaitedWaterfalls(await openMarket(site.store, market), review.defaults)),
    theEffect(c, life),
    end ? [heading('What has happened'), history(market, steps)] : await decide(c, review),
  );
}

/** One review, or without an id the list of them. */
export const reviews = new Hono<Env>().get('/reviews', costly, async (c) => {
  const id = c.req.query('id');
  if (id !== undefined) return reviewPage(c, id);
  const { site, market } = c.var;
  const source = await openMarket(site.store, market);
  const from = firstDay(c, source);
  const [open, ended] = [paged(c, await openReviews(source)), paged(c, await reviewsEndedSince(source, from), 'ended')];
  const prose = (title: string) => ({ title, prose: true });
  const openRows = open.shown.map((one) => [
    reviewLink(market, one.id),
    reasonOf(market, one),
    timeIn(market, one.openedAt),
  ]);
  const endedRows = ended.shown.map((one) => [
    ...[
      reviewLink(market, one.id),
      capital(one.event),
      one.by ?? '',
      linked(market, one.cause),
      timeIn(market, one.when),
    ],
  ]);
  return show(
    c,
    {
      ...deskPage(c, 'Reviews'),
      lead: 'What looks like a mistake, or needs a second person, waits here for a decision.',
    },
    heading('Open'),
    openRows.length > 0
      ? html`${dataTable(['Review', prose('Why'), 'Opened'], openRows)}`
      : paragraph('No review is open.'),
    open.pager,
    source.book.latest !== null && [
      heading('Ended'),
      sinceQuery(from),
      endedRows.length > 0
        ? html`${dataTable(['Review', 'Outcome', 'By', prose('Why'), 'When'], endedRows)}`
        : paragraph('None in this time.'),
      ended.pager,
    ],
  );
});
