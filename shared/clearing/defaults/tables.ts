import { type Block, fields, numeric, paragraph, table } from '../../core/document.ts';
import { type Decimal, formatMoney, money } from '../../core/money.ts';
import { formatMoment } from '../../core/time.ts';
import type { Notice } from '../notices/notice.ts';
import type { Default, Layer } from './terms.ts';
import { raised } from './vault.ts';
import { type Recovery, stillOwing, type Waterfall } from './waterfall.ts';

// For the operator alone: these name every member.

export const LAYER_NAMES: Readonly<Record<Layer, string>> = {
  ownFundShare: 'its own fund share',
  houseResources: "the house's own resources",
  members: "the other members' fund balances",
  prefundedResources: 'the prefunded resources',
};

/** Whether shares come out of a fund, and need no transfer first. */
const isFunded = ({ account }: Waterfall): boolean => account !== undefined;

const ifAny = (label: string, amount: Decimal) => (amount.gt(0) ? [[label, formatMoney(amount)] as const] : []);

export function summary(waterfall: Waterfall): Block {
  const { row, loss, shared, uncovered } = waterfall;
  return fields(
    ['Claim', formatMoney(row.amount)],
    ...ifAny('Paid before the realisation', waterfall.paidBefore),
    ['From its own collateral', formatMoney(raised(waterfall.draws))],
    ...[...waterfall.layers].flatMap(([layer, amount]) =>
      ifAny(layer === 'members' ? 'Shared among the others' : `From ${LAYER_NAMES[layer]}`, amount),
    ),
    ...ifAny('Not shared out yet', waterfall.unshared),
    ...ifAny(isFunded(waterfall) ? 'Uncovered' : 'Beyond their basic collateral', uncovered),
    ...(shared.gt(0) && !isFunded(waterfall)
      ? [['Their transfers are due', formatMoment(waterfall.due)] as const]
      : []),
    ...ifAny('Recovered since', loss.minus(waterfall.debt).minus(waterfall.outstanding('ownFundShare'))),
    ['Still owed by the defaulter', formatMoney(waterfall.debt)],
  );
}

export function sharesTable(waterfall: Waterfall): Block[] {
  const rows = [...waterfall.liabilities.values()].map((part) => {
    const paid = part.transferred.plus(raised(part.draws));
    return [part.member, ...[part.basic.value, part.share, paid, stillOwing(part), part.repaid].map(money)];
  });
  const columns = [
    'Member',
    ...[isFunded(waterfall) ? 'Fund balance' : 'Basic', 'Share', 'Paid in', 'Still to pay', 'Paid back'].map(numeric),
  ];
  return rows.length > 0 ? [table(columns, rows)] : [];
}

export function recoveryTable({ receipt, returns, toLayers, toUncovered, surplus }: Recovery): Block[] {
  const rows = [...returns].map(([member, { repaid, setOff }]) => [member, money(repaid), money(setOff)]);
  const rest = [
    ...ifAny('Towards what nobody covered', toUncovered),
    ...[...toLayers].flatMap(([layer, amount]) =>
      layer === 'members' ? [] : ifAny(`Back to ${LAYER_NAMES[layer]}`, amount),
    ),
    ...ifAny('To return to the defaulter', surplus),
  ];
  return [
    paragraph(`${formatMoney(receipt.amount)} was received on ${receipt.received_on} for default ${receipt.default}.`),
    ...(rows.length > 0 ? [table(['Member', numeric('To pay back'), numeric('Set off')], rows)] : []),
    ...(rest.length > 0 ? [fields(...rest)] : []),
  ];
}

export const refundToMake = (row: Default, member: string, amount: Decimal): Notice => ({
  kind: 'refund-due',
  key: `${row.id} ${member} ${money(amount)}`,
  to: 'operator',
  subject: `${formatMoney(amount)} is owed back to ${member}`,
  blocks: [
    paragraph(
      `${member} has transferred ${formatMoney(amount)} more than it has to bear of default ${row.id}. Please pay it back, and then take it off its row in the contributions file.`,
      'alert',
    ),
  ],
});

export const recoveryToOperator = ({ row }: Waterfall, recovery: Recovery): Notice => {
  const { received_on: day, amount, id = '' } = recovery.receipt;
  return {
    ...{ kind: 'recovery', key: `${row.id} ${day} ${id} ${amount}`, to: 'operator' },
    subject: `${formatMoney(amount)} recovered from ${row.member}: repayments to make`,
    blocks: recoveryTable(recovery),
  };
};
