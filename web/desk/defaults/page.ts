import { Hono } from 'hono';
import type { DayResult } from '../../../shared/clearing/day-result.ts';
import { defaultsIn } from '../../../shared/clearing/defaults/sections.ts';
import { heading, paragraph } from '../../../shared/core/document.ts';
import { UsageError } from '../../../shared/core/errors.ts';
import { waterfallBlocks, waterfallTables } from '../../../shared/desk/answers/waterfall.ts';
import { resultOf } from '../../../shared/desk/lives/result.ts';
import { findRun, type OpenMarket } from '../../../shared/desk/stored-runs.ts';
import { waterfallIf } from '../../../shared/desk/waterfall.ts';
import { releaseOccasion } from '../../../shared/jobs/run/cycle.ts';
import { tryDefaults } from '../../../shared/jobs/run/try-defaults.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { refuse } from '../../access/identify.ts';
import { costly } from '../../access/limits.ts';
import { openMarket } from '../../open-market.ts';
import { type Piece, show } from '../../pages/page.ts';
import { notice } from '../../pages/pieces.ts';
import type { Env, Request } from '../../site.ts';
import { deskPage } from '../frame.ts';
import { link, reviewLink } from '../links.ts';
import { ifIncomplete } from '../membership/standing.ts';
import { plain } from '../words.ts';
import { blocksPart, groundsPart, unpaidPart } from './arrears.ts';
import { declareForm } from './declare.ts';
import { declaredPart } from './declared.ts';
import { defaultsPath, hasDataset } from './entries.ts';

function whatIfForm(c: Request, { requirements, members }: DayResult): Piece {
  const { member = '', account = '', amount = '' } = c.req.query();
  const held = new Set(requirements.map((row) => row.member));
  const option = (value: string, label: string, chosen: string) =>
    html`<option value="${value}"${value === chosen && html` selected`}>${label}</option>`;
  const accounts = requirements.flatMap((row) => (row.member === member && row.account) || []);
  return html`
    <form method="get" action="${defaultsPath(c.var.market)}">
      <label><span>Member</span><select name="member" required>${option('', 'Choose', member)}${members.map((one) => held.has(one.member) && option(one.member, `${one.member}, ${one.name}`, member))}</select></label>
      ${accounts.length > 1 && html`<label><span>Account</span><select name="account">${option('', 'All of them', account)}${accounts.map((one) => option(one, one, account))}</select></label>`}
      <label><span>Claim (EUR, optional)</span><input type="text" name="amount" value="${amount}" inputmode="decimal" class="figure"></label>
      <div class="actions"><button>Show the waterfall</button></div>
    </form>`;
}

async function whatIfPart(c: Request, source: OpenMarket, result: DayResult, member: string): Promise<Piece> {
  const { account: asked, amount: typed = '' } = c.req.query();
  const own = result.requirements.filter((row) => row.member === member);
  // The list of accounts is that of the member who was chosen before.
  const account = own.find((row) => row.account === asked)?.account ?? undefined;
  const amount = typed.trim() || undefined;
  if (amount && !/^\d{1,15}(\.\d\d?)?$/.test(amount))
    return notice('alert', 'Write the claim like 250000.50, with no thousands separators.');
  try {
    const answer = await waterfallIf(source, { member, account, amount });
    const only = account ?? (own.length === 1 ? own[0]?.account : undefined);
    return [
      waterfallBlocks({ ...answer, missing: answer.missing.map((text) => plain(text)) }),
      paragraph('Nothing has been stored or sent.', 'quiet'),
      heading(`Declare ${member} in default`),
      only === undefined
        ? paragraph('A default is declared for one account. Choose it above.')
        : await declareForm.draw(c, { member, account: only ?? undefined, amount }),
    ];
  } catch (error) {
    if (error instanceof UsageError) return notice('alert', plain(error.message));
    throw error;
  }
}

/** What a second person is asked to approve. */
export async function awaitedWaterfalls({ store, market }: OpenMarket, ids?: readonly string[]): Promise<Piece> {
  const { awaited } = await tryDefaults(store, market, () => []);
  return awaited
    .filter(({ id }) => ids?.includes(id) ?? true)
    .map((one) => [heading(`Default ${one.id} of ${one.member}, once approved`), waterfallTables(one)]);
}

export const defaultPages = new Hono<Env>().route('/', declareForm.routes).get('/defaults', costly, async (c) => {
  const { site, market } = c.var;
  if (!hasDataset(market, 'defaults')) throw refuse(404, 'This market has no default procedure.');
  const source = await openMarket(site.store, market);
  const frame = { ...deskPage(c, 'Defaults'), lead: 'From an unpaid settlement to the last recovery.' };
  if (!source.book.latest) return show(c, frame, paragraph('The market has had no run yet.'));
  const result = await resultOf(source, await findRun(source, {}));
  const member = c.req.query('member');
  if (member) {
    const lead = link(defaultsPath(market), 'Back to all defaults');
    return show(
      c,
      { ...deskPage(c, 'What if a member failed today?'), lead },
      whatIfForm(c, result),
      await whatIfPart(c, source, result, member),
    );
  }
  const { today } = releaseOccasion(site.store, market, source.book);
  const waiting = result.reviews?.filter(({ defaults }) => defaults) ?? [];
  const declared = defaultsIn(result).toReversed();
  return show(
    c,
    frame,
    ifIncomplete(result),
    waiting.map(({ id, reason }) =>
      notice('caution', reviewLink(market, id, 'A second person must approve'), `. ${reason}`),
    ),
    groundsPart(market, result, today),
    unpaidPart(market, result, today),
    blocksPart(market, result, today),
    heading('What if a member failed today?'),
    paragraph('See who would bear what. A default is declared from there.'),
    whatIfForm(c, result),
    await Promise.all(declared.map((one) => declaredPart(c, result, one, today))),
  );
});
