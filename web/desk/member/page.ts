import { Hono } from 'hono';
import { heading, numeric, paragraph, table } from '../../../shared/core/document.ts';
import { grouped } from '../../../shared/core/money.ts';
import type { MemberDay } from '../../../shared/jobs/run/member-days.ts';
import { doubtMark } from '../../../shared/reports/doubt.ts';
import { kindText } from '../../../shared/reports/frame.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { costly } from '../../access/limits.ts';
import { inWords } from '../../forms/words.ts';
import type { Piece } from '../../pages/page.ts';
import { buttonLink, drawn, facts, paged, timeIn } from '../../pages/pieces.ts';
import type { Env, Request } from '../../site.ts';
import { closedCalls, firstDay, openCalls, sinceQuery } from '../call-tables.ts';
import { coverCells, coverColumns, coverSheet, holderText } from '../cover-table.ts';
import { exhibitsHtml } from '../exhibits.ts';
import { deskPath } from '../links.ts';
import { movementList } from '../movements.ts';
import { capital } from '../words.ts';
import { affairsNotices } from './affairs.ts';
import { type OpenMember, openMember } from './frame.ts';
import { letters } from './letters.ts';
import { doubtNotices } from './standing.ts';

function accounts(c: Request, { standing, source }: OpenMember, day: MemberDay): Piece {
  const { market } = c.var;
  const all = standing.rows;
  const { shown, pager } = paged(c, all, 'accounts');
  const rows = shown.map((row) => [
    [holderText(row), doubtMark(standing.doubtOf(row))],
    ...coverCells(market, row, day.date),
  ]);
  const asOf = source.book.latest?.asOf;
  return [
    heading('Requirement and collateral'),
    asOf !== undefined && paragraph(`As of ${timeIn(market, asOf)}. Amounts are in ${day.currency}.`, 'quiet'),
    drawn(coverSheet(all, standing.doubtOf), rows, [
      market.payments?.perMember ? 'Member' : 'Account',
      ...coverColumns(market),
    ]),
    pager,
  ];
}

function holdings(c: Request, { standing }: OpenMember): Piece {
  const held = standing.rows.flatMap((row) =>
    row.holdings.map(({ id, kind, issuer = '', face, value, lastDay = '', note = '' }) => ({
      row,
      cells: [id, holderText(row), kindText(kind), issuer, face, value, lastDay, face === value ? '' : note],
    })),
  );
  const sheet = table(
    ['Item', 'For', 'Kind', 'Issuer', numeric('Face'), numeric('Counts for'), 'Counts until', 'Why less'],
    held.map(({ cells }) => cells),
  );
  const { shown, pager } = paged(c, held, 'holdings');
  const rows = shown.map(({ row, cells: [id, ...cells] }) => [[id, doubtMark(standing.doubtOf(row))], ...cells]);
  const columns = held.some(({ cells }) => cells.at(-1)) ? sheet.columns : sheet.columns.slice(0, -1);
  return [heading('Holdings'), held.length > 0 ? drawn(sheet, rows, columns) : paragraph('It holds nothing.'), pager];
}

const SHOWN_APART = ['member', 'name', 'email', 'from'];

function details({ var: { market } }: Request, { row, accounts: own }: OpenMember): Piece {
  const cells: Readonly<Record<string, unknown>> = { ...row };
  const columns = Object.entries(market.datasets.find(({ name }) => name === 'members')?.columns ?? {});
  const others = columns.flatMap(([name, { type }]) => {
    const value = cells[name];
    if (value === undefined || SHOWN_APART.includes(name)) return [];
    const text = typeof value === 'boolean' ? (value ? 'Yes' : 'No') : String(value);
    const shown = name === 'language' ? LANGUAGES.of(text) : type.kind === 'decimal' ? grouped(text) : capital(text);
    return [[inWords(name), shown] as const];
  });
  return [
    heading('Details'),
    facts(['Name', row.name], ['Letters go to', row.email], ['Accounts', own.join(', ') || 'None'], ...others),
  ];
}

const LANGUAGES = new Intl.DisplayNames('en', { type: 'language' });

function changes({ req, var: { market } }: Request, { member, accounts: [account, another] }: OpenMember): Piece {
  const button = (entry: string, text: string, given: Record<string, string> = {}) =>
    buttonLink(deskPath(market, `enter/${entry}`, { ...given, back: req.path }), text);
  // Of several accounts, the first would be a guess.
  const whose: Record<string, string> = market.payments?.perMember
    ? { member }
    : account && !another
      ? { account }
      : {};
  return html`
    <div class="actions">
      ${button('members', 'Change the details', { member })}${button('accounts', 'Add an account', { member })}
      ${button('deposit', 'Add a deposit', whose)}${button('guarantee', 'Add a guarantee', whose)}${button('return', 'Record a return', { member })}
    </div>`;
}

export const memberPages = new Hono<Env>()
  .basePath('/members/:member')
  .get('/', async (c) => {
    const one = await openMember(c);
    const { standing, member } = one;
    const { day, calls, doubtOf } = standing;
    return one.show(
      doubtNotices(c.var.market, standing, { member, account: null }),
      affairsNotices(c.var.market, day?.affairs),
      calls.length > 0 && openCalls(c, calls, doubtOf),
      day?.requirements.length
        ? [accounts(c, one, day), holdings(c, one)]
        : paragraph('The latest run has no figures for it.'),
      details(c, one),
      changes(c, one),
      day &&
        day.exhibits.length > 0 && [
          heading('From its statement'),
          exhibitsHtml(c.var.market, day.exhibits, { holders: [], doubtOf }),
        ],
    );
  })
  .get('/calls', costly, async (c) => {
    const { show, source, standing, member } = await openMember(c);
    return show(
      openCalls(c, standing.calls, standing.doubtOf),
      source.book.latest !== null && (await closedCalls(c, source, member)),
    );
  })
  .get('/movements', costly, async (c) => {
    const { show, source, member, standing } = await openMember(c);
    if (!source.book.latest) return show(paragraph('This market has no run yet.'));
    const [whole, from] = [{ member, account: null }, firstDay(c, source)];
    const moved = await movementList(c, source, whole, { from, to: source.book.latest.today });
    return show(doubtNotices(c.var.market, standing, whole), sinceQuery(from), moved);
  })
  .route('/', letters);
