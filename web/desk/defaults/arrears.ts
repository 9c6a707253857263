import type { DayResult } from '../../../shared/clearing/day-result.ts';
import { blocksIn, groundsIn, unpaidIn } from '../../../shared/clearing/defaults/sections.ts';
import type { Market } from '../../../shared/clearing/market.ts';
import type { Day } from '../../../shared/core/day.ts';
import { heading, numeric, paragraph } from '../../../shared/core/document.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { dataTable } from '../../../shared/reports/html/table.ts';
import type { Piece } from '../../pages/page.ts';
import { buttonLink, tag, timeIn } from '../../pages/pieces.ts';
import { link, markedMember } from '../links.ts';
import { capital } from '../words.ts';
import { defaultsPath, entryPath, hasDataset } from './entries.ts';

/** The members whose grace period has passed unused. */
export function groundsPart(market: Market, result: DayResult, today: Day): Piece {
  const blocked = new Set(blocksIn(result).map(({ member }) => member));
  const rows = groundsIn(result).map(({ member, account, ground, amount, since }) => [
    ...[markedMember(market, result, { member, account }), account, capital(ground), amount, timeIn(market, since)],
    [
      !blocked.has(member) && [link(entryPath(market, 'blocks', { member, blocked_on: today }), 'Block'), ' · '],
      link(defaultsPath(market, { member, account, amount }), 'See the waterfall'),
    ],
  ]);
  const columns = ['Member', 'Account', 'Ground', numeric('Amount'), 'Grace ended', 'You may'];
  return rows.length > 0 && [heading('Past their grace period'), html`${dataTable(columns, rows)}`];
}

export function unpaidPart(market: Market, result: DayResult, today: Day): Piece {
  if (!hasDataset(market, 'unpaid')) return undefined;
  const rows = unpaidIn(result).map(({ member, account, settlementDay, amount, graceEnds }) => {
    const row = { account, settlement_day: settlementDay, from: today };
    return [
      ...[markedMember(market, result, { member, account }), account, settlementDay, amount],
      graceEnds ? timeIn(market, graceEnds) : tag('in default', 'bad'),
      [
        link(entryPath(market, 'unpaid', row), 'Paid in part'),
        ' · ',
        link(entryPath(market, 'unpaid', { ...row, amount: '0', paid_on: today }), 'Paid in full'),
      ],
    ];
  });
  const columns = ['Member', 'Account', 'Settlement day', numeric('Unpaid (EUR)'), 'Grace ends', 'Record'];
  return [
    heading('Unpaid settlements'),
    rows.length > 0 ? html`${dataTable(columns, rows)}` : paragraph('None is on record.'),
    html`<p>${buttonLink(entryPath(market, 'unpaid', { settlement_day: today }), 'Record an unpaid settlement')}</p>`,
  ];
}

export function blocksPart(market: Market, result: DayResult, today: Day): Piece {
  const rows = blocksIn(result).map(({ member, blockedOn, canBeLifted }) => [
    ...[markedMember(market, result, { member }), blockedOn],
    canBeLifted ? tag('can be lifted', 'ok') : tag('still owes', 'warn'),
    link(entryPath(market, 'blocks', { member, blocked_on: blockedOn, lifted_on: today }), 'Lift the block'),
  ]);
  return [
    heading('Blocks'),
    rows.length > 0
      ? html`${dataTable(['Member', 'Since', 'Standing', 'Record'], rows)}`
      : paragraph('No member is blocked.'),
    html`<p>${buttonLink(entryPath(market, 'blocks', { blocked_on: today }), 'Block a member')}</p>`,
  ];
}
