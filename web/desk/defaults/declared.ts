import type { DayResult } from '../../../shared/clearing/day-result.ts';
import type { ShownDefault } from '../../../shared/clearing/defaults/sections.ts';
import type { Market } from '../../../shared/clearing/market.ts';
import type { Day } from '../../../shared/core/day.ts';
import { heading, numeric, table } from '../../../shared/core/document.ts';
import { decimal, formatMoney, money, sum } from '../../../shared/core/money.ts';
import { waterfallTables } from '../../../shared/desk/answers/waterfall.ts';
import { html } from '../../../shared/reports/html/html.ts';
import type { Piece } from '../../pages/page.ts';
import { buttonLink, drawn, facts, folded, tag } from '../../pages/pieces.ts';
import type { Request } from '../../site.ts';
import { markedMember, memberLink } from '../links.ts';
import { declareForm } from './declare.ts';
import { entryPath } from './entries.ts';

export const isWithdrawn = ({ amount }: ShownDefault): boolean => decimal(amount).isZero();

/** Whether its account is still barred, and gets no call. */
export const isUnended = (one: ShownDefault, today: Day): boolean =>
  Boolean(one.account) && !isWithdrawn(one) && today < (one.endedOn ?? '9');

function since(market: Market, { shares, recoveries, account }: ShownDefault): Piece {
  const paid = shares.map(({ member, share, transferred, realised, setOff, repaid, owing }) => [
    ...[member, share, money(sum([transferred, realised])), setOff, repaid, owing],
  ]);
  const back = recoveries.map(({ receivedOn, amount, returns, toUncovered, surplus, ...to }) => [
    ...[receivedOn, amount, money(sum(returns.flatMap(({ repaid, setOff }) => [repaid, setOff])))],
    money(sum([toUncovered, to.toHouseResources ?? 0, to.toPrefundedResources ?? 0])),
    money(sum([surplus, to.toOwnFundShare ?? 0])),
  ]);
  const paidIn = [
    'Share of the loss',
    account ? 'Paid in again' : 'Paid in',
    'Set off',
    account ? 'Credited to its fund balance' : 'To pay back',
    'Still to pay',
  ];
  const goes = ['Recovered', 'To the members', 'To the house', 'Back to the defaulter'];
  return [
    paid.length > 0 &&
      drawn(
        table(['Member', ...paidIn.map(numeric)], paid),
        paid.map(([member = '', ...cells]) => [memberLink(market, member), ...cells]),
      ),
    back.length > 0 && table(['Received on', ...goes.map(numeric)], back),
  ];
}

/** One default: who bore what, what has come back, and what can be recorded of it. */
export async function declaredPart(c: Request, result: DayResult, one: ShownDefault, today: Day): Promise<Piece> {
  const { market } = c.var;
  const { id, member, account, amount, defaultedOn, endedOn, owed } = one;
  const about = facts(
    ['Member', markedMember(market, result, { member, account })],
    ['Account', account],
    ['Day of default', defaultedOn],
    ['Ended on', endedOn ?? undefined],
    ['Still owed', isWithdrawn(one) ? tag('withdrawn') : formatMoney(owed)],
  );
  if (isWithdrawn(one)) return [heading(`Default ${id}`), about];
  // A second recovery of one day needs a reference, or it would replace the first.
  const recovery = { default: id, received_on: today, id: `${id}-${one.recoveries.length + 1}` };
  const buttons = [
    buttonLink(entryPath(market, 'recoveries', recovery), 'Record a recovery'),
    !account &&
      one.shares.some(({ owing }) => decimal(owing).gt(0)) &&
      buttonLink(entryPath(market, 'contributions', { default: id, date: today }), "Record a member's contribution"),
    buttonLink(entryPath(market, 'proceeds', { default: id }), 'Record that an item fetched less'),
  ];
  const given = { id, member, account, amount, on: defaultedOn, endedOn: endedOn ?? undefined };
  return [
    heading(`Default ${id}`),
    about,
    waterfallTables(one).slice(0, 1),
    since(market, one),
    html`<div class="actions">${buttons}</div>`,
    folded(`Correct${account ? ', end' : ''} or withdraw it`, await declareForm.draw(c, given)),
  ];
}
