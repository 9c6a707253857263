import type { Findings } from '../../../clearing/findings.ts';
import type { Exhibit } from '../../../clearing/market.ts';
import { fields, working } from '../../../core/document.ts';
import { formatMoney, money } from '../../../core/money.ts';
import type { Book } from '../book.ts';
import { isNews } from '../history.ts';
import { explainLoss, explainShare } from './explanations.ts';
import { defaultNotices } from './notices.ts';
import { contributionsDue } from './replay.ts';
import { sharesTable, summary } from './tables.ts';
import { raised, realisedOn, stillOwing, type Waterfall } from './waterfall.ts';

export function reportDefaults(book: Book, waterfalls: readonly Waterfall[], complete: boolean): Findings {
  const current = waterfalls.filter(
    ({ row, debt, recoveries }) =>
      debt.gt(0) || isNews(book, recoveries.at(-1)?.receipt.received_on ?? realisedOn(row)),
  );
  return {
    sections: { defaults: waterfalls.map((waterfall) => publish(book, waterfall)) },
    notices: waterfalls.flatMap((waterfall) => defaultNotices(book, waterfall, complete)),
    exhibits: current.flatMap((waterfall) => exhibits(book, waterfall)),
    warnings: current.flatMap(({ row, liabilities }) =>
      [...liabilities.values()]
        .filter(({ overpaid }) => overpaid.gt(0))
        .map(
          ({ member, overpaid }) =>
            `${member} has transferred ${formatMoney(overpaid)} too much for default ${row.id}.`,
        ),
    ),
  };
}

function publish(book: Book, waterfall: Waterfall) {
  const { row, loss, uncovered } = waterfall;
  return {
    id: row.id,
    member: row.member,
    defaultedOn: row.defaulted_on,
    realisedOn: realisedOn(row),
    amount: money(row.amount),
    paidBefore: money(waterfall.paidBefore),
    ownCollateral: money(raised(waterfall.draws)),
    shared: money(loss.minus(uncovered)),
    uncovered: money(uncovered),
    owed: money(waterfall.debt),
    contributionsDue: loss.gt(uncovered) ? contributionsDue(book, row) : null,
    explanation: explainLoss(waterfall),
    shares: [...waterfall.liabilities.values()].map((part) => ({
      member: part.member,
      basic: money(part.basic.value),
      share: money(part.share),
      transferred: money(part.transferred),
      realised: money(raised(part.draws)),
      setOff: money(part.setOff),
      owing: money(stillOwing(part)),
      repaid: money(part.repaid),
      overpaid: money(part.overpaid),
      explanation: explainShare(waterfall, part),
    })),
    recoveries: waterfall.recoveries.map(({ receipt, returns, toUncovered, surplus }) => ({
      receivedOn: receipt.received_on,
      amount: money(receipt.amount),
      returns: [...returns].map(([member, part]) => ({
        member,
        repaid: money(part.repaid),
        setOff: money(part.setOff),
      })),
      toUncovered: money(toUncovered),
      surplus: money(surplus),
    })),
  };
}

function exhibits(book: Book, waterfall: Waterfall): Exhibit[] {
  const { row } = waterfall;
  return [
    {
      title: `Default of ${row.member} on ${row.defaulted_on}`,
      blocks: [summary(book, waterfall), ...sharesTable(waterfall)],
    },
    {
      title: `Your default of ${row.defaulted_on}`,
      member: row.member,
      blocks: [fields(['Still owed', formatMoney(waterfall.debt)]), working(explainLoss(waterfall))],
    },
    ...[...waterfall.liabilities.values()].map((part) => ({
      title: `Your share of the default of ${row.defaulted_on}`,
      member: part.member,
      blocks: [
        fields(
          ['Transferred', formatMoney(part.transferred)],
          ['Realised from your collateral', formatMoney(raised(part.draws))],
          ['Set off against recoveries', formatMoney(part.setOff)],
          ['Still to pay', formatMoney(stillOwing(part))],
          ['Paid back from recoveries', formatMoney(part.repaid)],
        ),
        working(explainShare(waterfall, part)),
      ],
    })),
  ];
}
