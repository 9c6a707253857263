import { Hono } from 'hono';
import type { DayResult } from '../../../shared/clearing/day-result.ts';
import { defaultsIn } from '../../../shared/clearing/defaults/sections.ts';
import type { FundDue } from '../../../shared/clearing/funds/dues-terms.ts';
import type { Fund } from '../../../shared/clearing/funds/fund.ts';
import type { FundSections } from '../../../shared/clearing/funds/index.ts';
import { membershipOf } from '../../../shared/clearing/members/sections.ts';
import { isBankedOn } from '../../../shared/clearing/payments/house.ts';
import { sortBy } from '../../../shared/core/collections.ts';
import { heading, numeric, paragraph, table } from '../../../shared/core/document.ts';
import { decimal, formatMoney, grouped, max, money, sum } from '../../../shared/core/money.ts';
import { readCatalog } from '../../../shared/jobs/ingest/catalog.ts';
import { loadOutline } from '../../../shared/jobs/run/load-facts.ts';
import { type Piece, show } from '../../pages/page.ts';
import { buttonLink, drawn, facts, notice, paged, tag, timeIn } from '../../pages/pieces.ts';
import type { Env, Request } from '../../site.ts';
import { link, markedMember } from '../links.ts';
import { plain } from '../words.ts';
import { entryPath, ifIncomplete, latestResult, owedBackList, pageFor } from './standing.ts';

function stateOf(due: FundDue | undefined, isWithheld = false): Parameters<typeof tag> | undefined {
  if (!due) return isWithheld ? ['Refund withheld', 'warn'] : undefined;
  if (due.stage === 'overdue') return ['Overdue', 'bad'];
  return due.parts.every(({ state }) => state === 'held') ? ['Not asked for yet', 'warn'] : ['Due', 'plain'];
}

function shares(
  c: Request,
  result: DayResult | undefined,
  fund: Fund,
  dues: readonly FundDue[],
  isTyped: boolean,
): Piece {
  const { market } = c.var;
  const failed = new Set(result && defaultsIn(result).map(({ member }) => member));
  const dueOf = new Map(dues.map((one) => [one.member, one]));
  const rows = sortBy(fund.shares, ({ member }) => dueOf.get(member)?.due ?? '9').map((share) => {
    const due = dueOf.get(share.member);
    const back = share.change?.startsWith('-') ? share.change.slice(1) : '';
    const isUnchased = !due && decimal(share.change ?? 0).gt(0) && failed.has(share.member);
    const state: ReturnType<typeof stateOf> = isUnchased ? ['In default', 'bad'] : stateOf(due, share.isWithheld);
    const by = due?.parts.some((part) => part.state !== 'held') ? timeIn(market, due.due) : '';
    return { ...share, amounts: [share.share, share.held ?? '', due?.amount ?? '', back], by, state };
  });
  const whole = table(
    ['Member', ...['Share', 'Held', 'To pay in', 'Beyond its share'].map(numeric), 'Due', 'State'],
    rows.map(({ member, amounts, by, state }) => [member, ...amounts, by, state?.[0] ?? '']),
  );
  const { shown, pager } = paged(c, rows);
  const cells = shown.map(({ member, amounts, by, state }) => [
    ...[
      markedMember(market, result, { member }),
      ...amounts.map((one) => one && grouped(one)),
      by,
      state && tag(...state),
    ],
    ...(isTyped
      ? [link(entryPath(market, 'contributions', { member, amount: amounts[1] ?? '' }, 'fund'), 'New balance')]
      : []),
  ]);
  return [heading('Shares, in EUR'), drawn(whole, cells, [...whole.columns, ...(isTyped ? ['Record'] : [])]), pager];
}

function totals(fund: Fund, dues: readonly FundDue[]): Piece {
  const isKnown = fund.shares.some(({ held }) => held !== null);
  const overdue = sum(dues.map((one) => one.overdue));
  return [
    facts(
      ['Required', formatMoney(fund.total)],
      [
        'Held towards it',
        isKnown &&
          formatMoney(
            sum(
              fund.shares.map(({ share, change }) =>
                max(change ?? 0, 0)
                  .neg()
                  .plus(share),
              ),
            ),
          ),
      ],
      ['Due from members', isKnown && formatMoney(sum(dues.map(({ amount }) => amount)))],
      ['Of that, overdue', overdue.gt(0) && formatMoney(money(overdue))],
      ['Set', `On ${fund.announcedOn ?? fund.setOn}, from ${fund.period} (${fund.kind})`],
    ),
    fund.notes.map((note) => notice('caution', note)),
    !isKnown &&
      notice('info', 'No balances are on file, so nothing is collected or chased. Record what each member holds.'),
  ];
}

export const fund = new Hono<Env>().get('/fund', async (c) => {
  const { site, market } = c.var;
  if (!market.datasets.some(({ name }) => name === 'readjustments')) return c.notFound();
  const result = await latestResult(c.var);
  const {
    defaultFund,
    defaultFundInForce = defaultFund,
    defaultFundWaiting: waiting,
  } = (result?.sections ?? {}) as FundSections;
  const { fundDues, owedBack } = membershipOf(result);
  const { files } = await readCatalog(site.store, market.name);
  const own = await loadOutline(site.store.blobs, market, {
    files: files.filter(({ dataset }) => dataset === 'house'),
  });
  const isTyped = !isBankedOn(own.facts, result?.date ?? '');
  return show(
    c,
    {
      ...pageFor(c, 'Default fund', result),
      aside: buttonLink(entryPath(market, 'readjustments', {}, 'fund'), 'Readjust the fund'),
    },
    ifIncomplete(result),
    waiting &&
      notice(
        'caution',
        `The fund of ${waiting.period} was due on ${waiting.setOn}, and waits. ${plain(waiting.missing[0] ?? '')}`,
      ),
    defaultFundInForce
      ? [totals(defaultFundInForce, fundDues), shares(c, result, defaultFundInForce, fundDues, isTyped)]
      : paragraph('No fund has been set yet.'),
    owedBackList(
      market,
      owedBack.filter(({ what }) => what === 'fund'),
      'fund',
    ),
  );
});
