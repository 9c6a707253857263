import { Hono } from 'hono';
import type { Call } from '../../shared/clearing/commitments/call.ts';
import { viewOf } from '../../shared/clearing/commitments/call-view.ts';
import type { Review } from '../../shared/clearing/commitments/review.ts';
import type { Market } from '../../shared/clearing/market.ts';
import { bank, house } from '../../shared/clearing/payments/datasets.ts';
import { isBankedOn } from '../../shared/clearing/payments/house.ts';
import { ownerFor, referenceFor } from '../../shared/clearing/payments/references.ts';
import { callRequested } from '../../shared/controls/four-eyes.ts';
import type { Day } from '../../shared/core/day.ts';
import { heading, numeric, paragraph, table } from '../../shared/core/document.ts';
import { grouped } from '../../shared/core/money.ts';
import { type Happening, howClosed, lifeOf } from '../../shared/desk/lives/call.ts';
import { resultOf } from '../../shared/desk/lives/result.ts';
import { dayInId } from '../../shared/desk/lives/runs.ts';
import { findRun } from '../../shared/desk/stored-runs.ts';
import { readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { loadOutline } from '../../shared/jobs/run/load-facts.ts';
import { type Doubted, doubtMark, doubtOf } from '../../shared/reports/doubt.ts';
import { html } from '../../shared/reports/html/html.ts';
import { keyFigures } from '../../shared/reports/html/page.ts';
import { refuse } from '../access/identify.ts';
import { costly } from '../access/limits.ts';
import { openMarket } from '../open-market.ts';
import { type Piece, show } from '../pages/page.ts';
import { buttonLink, facts, notice, timeIn } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { decideCallForm } from './actions.ts';
import { callTags, closedCalls, openCalls } from './call-tables.ts';
import { workingPath } from './cover-table.ts';
import { deskPage } from './frame.ts';
import { fateTag, history, type Step } from './history.ts';
import { callLink, callPath, deskPath, letterPath, link, memberLink, reviewLink } from './links.ts';
import { doubtNotices, standingOf } from './member/standing.ts';
import { movementList } from './movements.ts';
import { calledAgain, callsBeside } from './other-calls.ts';
import { capital, linked } from './words.ts';

const STATES = { overdue: 'overdue', due: 'asked for', held: 'held: the member has not been told' };

function parts(market: Market, call: Call, doubt: Doubted | undefined): Piece {
  const { toPay, inCash, posted, overdue, instalments } = viewOf(call);
  const figure = (label: string, amount: string, remark: string = call.currency) => ({
    label,
    value: grouped(amount),
    remark,
  });
  return [
    html`${keyFigures(
      { ...figure('To pay', toPay), mark: doubtMark(doubt) },
      { ...figure('Of which overdue', overdue), bad: overdue !== '0.00' },
      figure('Of which in cash', inCash),
      ...(call.posted ? [figure('Posted', posted, `${call.currency}, not yet confirmed`)] : []),
    )}`,
    call.paymentInDoubt &&
      notice(
        'caution',
        'A payment may lie in a file that is missing, rejected or under review. Nothing becomes overdue meanwhile.',
      ),
    heading('What is due when'),
    table(
      ['Deadline', numeric(call.currency), 'For', 'State'],
      instalments.map(({ due, amount, basis, state }) => [timeIn(market, due), amount, basis, STATES[state]]),
    ),
  ];
}

/** What a person must know before deciding: a dispute, and a request that waits for a second person. */
function pending(market: Market, call: Call, life: readonly Happening[], reviews: readonly Review[]): Piece {
  const dispute = life.findLast(({ event }) => event === 'disputed');
  return [
    call.disputedOn !== undefined &&
      notice(
        'caution',
        html`<b>Disputed since ${call.disputedOn}.</b> The deadline stands. ${dispute?.cause.replace(/^[^:]*:/, 'The reason:')}`,
      ),
    reviews
      .filter((review) => callRequested(review) === call.id)
      .map(({ id, broughtBy }) =>
        notice(
          'info',
          `${broughtBy.join(', ')} has asked to cancel this call. It stands until a second person approves. `,
          reviewLink(market, id, 'See the request'),
        ),
      ),
  ];
}

const TITLES = new Map([
  ['noted', 'Note'],
  ['letter', 'Letter'],
  ['not sent', 'A letter did not go'],
]);

function stepOf(market: Market, { event, amount, cause, by, when, run, letter, review }: Happening): Step {
  const title = [TITLES.get(event) ?? capital(event), amount && `: ${grouped(amount)}`];
  if (!letter?.member)
    return {
      when,
      by,
      title,
      text: [linked(market, cause), review && [' ', reviewLink(market, review, 'See the request')]],
    };
  const { member, reference, subject, fate } = letter;
  return {
    ...{ when, title: [`Letter to ${member} `, fateTag(fate)] },
    text: link(letterPath(market, member, run, reference), subject),
  };
}

/** Once statements bring the cash, only a guarantee is typed in. */
async function waysToPay(
  { var: { site, market } }: Request,
  { id, member, account, pool }: Call,
  today: Day,
): Promise<Piece> {
  const files = (await readCatalog(site.store, market.name)).files.filter(({ dataset }) => dataset === house.name);
  const isBanked = isBankedOn((await loadOutline(site.store.blobs, market, { files })).facts, today);
  const back = callPath(market, id);
  const given = { ...(account ? { account } : { member }), ...(pool && { pool }), back };
  const cash = isBanked
    ? buttonLink(deskPath(market, 'upload', { dataset: bank.name, back }), "Upload the bank's statement")
    : buttonLink(deskPath(market, 'enter/deposit', given), 'Record a payment');
  return html`<p class="actions">${cash}${buttonLink(deskPath(market, 'enter/guarantee', given), 'Record a guarantee')}</p>`;
}

async function callPage(c: Request, id: string): Promise<Response> {
  const { site, market } = c.var;
  const source = await openMarket(site.store, market);
  const life = await lifeOf(source, id);
  const call = source.book.calls.find((one) => one.id === id);
  const holder = call ?? life.findLast((one) => one.holder)?.holder;
  if (!holder)
    throw refuse(404, 'There is no such call in this market. If its run was taken back, the audit trail has it.');
  const standing = await standingOf(source, holder.member);
  const end = call ? undefined : life.findLast(({ event }) => event === 'closed' || event === 'cancelled');
  const how = howClosed(life.filter(({ run }) => run === end?.run));
  const days = { from: call?.openedOn ?? dayInId(id), to: end?.today ?? source.book.latest?.today ?? '' };
  const beside = await callsBeside(source, id, holder);
  return show(
    c,
    { ...deskPage(c, `Call ${id}`), lead: call && callTags(call) },
    call
      ? [pending(market, call, life, standing.reviews), doubtNotices(market, standing, call)]
      : [paragraph(`Closed on ${days.to}. ${how}`, 'good'), calledAgain(market, beside)],
    facts(
      ['Member', memberLink(market, holder.member, standing.day?.name)],
      ['Account', holder.account ?? ''],
      ['Pool', call?.pool],
      ['Opened on', days.from],
      ['Call before', beside.before && callLink(market, beside.before)],
      ['Call after', beside.after && callLink(market, beside.after)],
      ['Payment reference', call && referenceFor(market.name, ownerFor(call))],
      ['Working', call && link(workingPath(market, call), "How today's shortfall is worked out")],
    ),
    call && parts(market, call, standing.doubtOf(call)),
    call && (await waysToPay(c, call, days.to)),
    heading('What has happened'),
    history(
      market,
      life.map((one) => stepOf(market, one)),
    ),
    call && [heading('Decide'), await decideCallForm.draw(c, { call: id, disputed: call.disputedOn })],
    heading('Movements while it was open'),
    await movementList(c, source, holder, days),
  );
}

/** The life of one call, or without an id the list of them. */
export const calls = new Hono<Env>().get('/calls', costly, async (c) => {
  const id = c.req.query('id');
  if (id !== undefined) return callPage(c, id);
  const source = await openMarket(c.var.site.store, c.var.market);
  if (!source.book.latest) return show(c, deskPage(c, 'Calls'), paragraph('This market has no run yet.'));
  const result = await resultOf(source, await findRun(source, {}));
  return show(
    c,
    { ...deskPage(c, 'Calls'), lead: `As of ${timeIn(c.var.market, result.asOf)}.` },
    openCalls(c, result.calls, (holder) => doubtOf(result, holder)),
    await closedCalls(c, source),
  );
});
