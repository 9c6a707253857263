import { fields, working } from '../../core/document.ts';
import { formatMoney, money } from '../../core/money.ts';
import type { Findings } from '../findings.ts';
import type { Exhibit } from '../market.ts';
import { referenceFor } from '../payments/references.ts';
import type { Procedure, Wording } from './rules.ts';
import { sharesTable, summary } from './tables.ts';
import { demandsIn, realisedOn } from './terms.ts';
import { raised } from './vault.ts';
import { stillOwing, type Waterfall } from './waterfall.ts';

export type PublishedDefault = ReturnType<typeof publish>;

/** `isCurrent` says whether a default that is paid off is still to be shown on statements. */
export function reportDefaults(
  procedure: Procedure,
  waterfalls: readonly Waterfall[],
  isCurrent: (waterfall: Waterfall) => boolean,
): Findings<{ defaults: PublishedDefault[] }> {
  const current = waterfalls.filter((waterfall) => waterfall.debt.gt(0) || isCurrent(waterfall));
  return {
    sections: { defaults: waterfalls.map((waterfall) => publish(procedure, waterfall)) },
    exhibits: [...current.flatMap((one) => exhibits(procedure.wording, one)), ...waterfalls.flatMap(refunds)],
    warnings: waterfalls.flatMap(({ row, owedBack }) =>
      [...owedBack].map(
        ([member, amount]) => `${member} has transferred ${formatMoney(amount)} too much for default ${row.id}.`,
      ),
    ),
  };
}

/** What only a market that holds collateral by account has. */
function layersOf(waterfall: Waterfall) {
  const { account, draws } = waterfall;
  return account === undefined
    ? undefined
    : {
        account,
        ownFundShare: money(waterfall.borneBy('ownFundShare')),
        houseResources: money(waterfall.borneBy('houseResources')),
        prefundedResources: money(waterfall.borneBy('prefundedResources')),
        demands: demandsIn(draws).map(({ guarantee, amount }) => ({ guarantee, amount })),
      };
}

export function publish({ context: { market }, wording }: Procedure, waterfall: Waterfall) {
  const { row, shared, uncovered } = waterfall;
  return {
    id: row.id,
    member: row.member,
    defaultedOn: row.defaulted_on,
    realisedOn: realisedOn(row),
    amount: money(row.amount),
    paidBefore: money(waterfall.paidBefore),
    ownCollateral: money(raised(waterfall.draws)),
    ...layersOf(waterfall),
    shared: money(shared),
    unshared: money(waterfall.unshared),
    uncovered: money(uncovered),
    owed: money(waterfall.debt),
    contributionsDue: shared.gt(0) ? waterfall.due : null,
    explanation: wording.explainLoss(waterfall),
    shares: [...waterfall.liabilities.values()].map((part) => ({
      member: part.member,
      basic: money(part.basic.value),
      share: money(part.share),
      due: part.due,
      paymentReference: referenceFor(market.name, { purpose: 'fund', id: part.member }),
      transferred: money(part.transferred),
      realised: money(raised(part.draws)),
      setOff: money(part.setOff),
      owing: money(stillOwing(part)),
      repaid: money(part.repaid),
      overpaid: money(part.overpaid),
      explanation: wording.explainShare(waterfall, part),
    })),
    owedBack: [...waterfall.owedBack].map(([member, amount]) => ({ member, amount: money(amount) })),
    recoveries: waterfall.recoveries.map(({ receipt, returns, toLayers, toUncovered, surplus }) => ({
      receivedOn: receipt.received_on,
      amount: money(receipt.amount),
      returns: [...returns].map(([member, part]) => ({
        member,
        repaid: money(part.repaid),
        setOff: money(part.setOff),
      })),
      ...(waterfall.account !== undefined && {
        toOwnFundShare: money(toLayers.get('ownFundShare') ?? 0),
        toHouseResources: money(toLayers.get('houseResources') ?? 0),
        toPrefundedResources: money(toLayers.get('prefundedResources') ?? 0),
      }),
      toUncovered: money(toUncovered),
      surplus: money(surplus),
    })),
  };
}

const refunds = ({ row, owedBack }: Waterfall): Exhibit[] =>
  [...owedBack].map(([member, amount]) => ({
    title: `Your transfer for the default of ${row.defaulted_on}`,
    member,
    blocks: [fields(['To be paid back to you', formatMoney(amount)])],
  }));

function exhibits(wording: Wording, waterfall: Waterfall): Exhibit[] {
  const { row } = waterfall;
  return [
    {
      title: `Default of ${row.member} on ${row.defaulted_on}`,
      blocks: [summary(waterfall), ...sharesTable(waterfall)],
    },
    {
      title: `Your default of ${row.defaulted_on}`,
      member: row.member,
      blocks: [fields(['Still owed', formatMoney(waterfall.debt)]), working(wording.explainLoss(waterfall))],
    },
    ...[...waterfall.liabilities.values()].map((part) => wording.shareExhibit(waterfall, part)),
  ];
}
