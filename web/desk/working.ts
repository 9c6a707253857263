import { Hono } from 'hono';
import { holderOf } from '../../shared/clearing/members/holder.ts';
import type { CoverRow } from '../../shared/clearing/scenarios/desk-rules.ts';
import { distinct, groupBy } from '../../shared/core/collections.ts';
import { heading, working } from '../../shared/core/document.ts';
import { nodesOf } from '../../shared/core/explanation.ts';
import { titled } from '../../shared/desk/answers/common.ts';
import { commitmentsUpTo } from '../../shared/desk/explain/events.ts';
import { assumptionsIn } from '../../shared/desk/explain/provenance.ts';
import { resultOf } from '../../shared/desk/lives/result.ts';
import { findRun, type OpenMarket } from '../../shared/desk/stored-runs.ts';
import type { StoredRun } from '../../shared/jobs/run/book.ts';
import { readMemberDay } from '../../shared/jobs/run/member-days.ts';
import { doubtOf } from '../../shared/reports/doubt.ts';
import { blocksHtml } from '../../shared/reports/html/blocks.ts';
import { html } from '../../shared/reports/html/html.ts';
import { bullets } from '../../shared/reports/html/page.ts';
import { coverRows } from '../../shared/reports/pools.ts';
import { refuse } from '../access/identify.ts';
import { openMarket } from '../open-market.ts';
import { hasFraction, toTheCent } from '../pages/cents.ts';
import { hereWith, show } from '../pages/page.ts';
import { folded, notice } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { holderText } from './cover-table.ts';
import { deskPage } from './frame.ts';
import { deskPath, link, memberLink } from './links.ts';

/** From the member's own part of the run, where the address names the member and nothing of it is in doubt. */
async function rowOf(c: Request, source: OpenMarket, run: StoredRun) {
  const { member, holder, pool } = c.req.query();
  const isAsked = (row: Pick<CoverRow, 'member' | 'account' | 'pool'>): boolean =>
    holderOf(row) === holder && row.pool === (pool || undefined);
  const stored = source.book.days.find(({ revision }) => revision === run.revision);
  const day = member && stored ? await readMemberDay(source.store, source.market.name, stored, member) : undefined;
  const own = day && [...day.requirements, ...(day.affairs?.pools ?? [])].find(isAsked);
  if (own && day.isComplete && !day.isUnderReview) return { row: own };
  const result = await resultOf(source, run);
  const row = coverRows(result).find(isAsked);
  if (!row) throw refuse(404, 'That run has no figures for this holder.');
  return { row, doubt: doubtOf(result, row) };
}

/** How one holder's shortfall is worked out, down to the lines of the files. */
export const workings = new Hono<Env>().get('/explain', async (c) => {
  const { site, market } = c.var;
  const source = await openMarket(site.store, market);
  const run = await findRun(source, { date: c.req.query('date') || undefined });
  const { row, doubt } = await rowOf(c, source, run);
  const promised = (await commitmentsUpTo(source, run)).filter(
    ({ member, account }) => member === row.member && (!account || account === row.account),
  );
  const isExact = Boolean(c.req.query('exact'));
  const hasFractions = hasFraction(row.explanation);
  const sources = groupBy(
    nodesOf(row.explanation).flatMap((node) => node.sources ?? []),
    ({ file }) => file,
  );
  const lines = [...sources].map(([name, all]) => {
    const numbers = distinct(all.flatMap((one) => one.lines)).sort((a, b) => a - b);
    const links = numbers.map((line, index) => [
      index > 0 && ', ',
      link(
        deskPath(market, 'file', { name, line: `${line}`, run: `${run.revision}` }),
        index > 0 ? line : `${name}, line ${line}`,
      ),
    ]);
    return [links, all.some((one) => one.rows > one.lines.length) && ' and others'];
  });
  return show(
    c,
    { ...deskPage(c, `${holderText(row)} on ${run.entry.inputs.date}`), lead: ['Of ', memberLink(market, row.member)] },
    doubt &&
      notice(
        'caution',
        doubt === 'under review'
          ? 'These figures are under review.'
          : 'Data is missing, so these figures may be too low.',
      ),
    working(isExact ? row.explanation : toTheCent(row.explanation)),
    hasFractions &&
      !isExact &&
      html`<p class="quiet">Steps are shown to the cent, and worked out exactly. ${link(hereWith(c, { exact: '1' }), 'Show more decimals')}</p>`,
    lines.length > 0 && [heading('The lines behind it'), html`${bullets(lines)}`],
    titled('Assumed, where the rulebook is silent:', assumptionsIn([row.explanation])),
    promised.length > 0 &&
      folded(
        'Its calls and other commitments',
        blocksHtml(
          promised.map(({ explanation }) => working(explanation)),
          3,
        ),
      ),
  );
});
