import type { Market } from '../../../shared/clearing/market.ts';
import { formatMoney } from '../../../shared/core/money.ts';
import type { Affairs } from '../../../shared/jobs/run/member-affairs.ts';
import { bullets } from '../../../shared/reports/html/page.ts';
import type { Piece } from '../../pages/page.ts';
import { notice, timeIn } from '../../pages/pieces.ts';
import { deskPath, link } from '../links.ts';

/** What is open between the house and a member beside its margin, each with the page on which it is dealt with. */
export function affairsNotices(market: Market, affairs: Affairs = {}): Piece {
  const { blocks = [], ownDefaults = [], unpaid = [], liabilities = [] } = affairs;
  const { fundDues = [], guaranteesAtRisk = [], owedBack = [] } = affairs;
  const on = (page: string, text: string) => link(deskPath(market, page), text);
  const grave = [
    ...ownDefaults.map((one) =>
      on('defaults', `It defaulted on ${one.defaultedOn}, and still owes ${formatMoney(one.owed)}`),
    ),
    ...blocks.map(({ blockedOn }) => on('defaults', `It has been blocked since ${blockedOn}`)),
    ...unpaid.map((one) =>
      on('defaults', `${formatMoney(one.amount)} of its settlement of ${one.settlementDay} is unpaid`),
    ),
    ...guaranteesAtRisk.map((one) =>
      on('guarantees', `A demand under guarantee ${one.guarantee} must be made by ${one.demandBy}`),
    ),
  ];
  const others = [
    ...fundDues.map(({ amount, due }) =>
      on('fund', `It owes the default fund ${formatMoney(amount)}, due by ${timeIn(market, due)}`),
    ),
    ...liabilities.map(({ id, owing }) =>
      on('defaults', `It owes ${formatMoney(owing)} of its share in default ${id}`),
    ),
    ...owedBack.map(
      (one) =>
        `It is owed back ${formatMoney(one.amount, one.currency)} (${[one.what, one.item].filter(Boolean).join(' ')})`,
    ),
  ];
  return [grave.length > 0 && notice('alert', bullets(grave)), others.length > 0 && notice('info', bullets(others))];
}
