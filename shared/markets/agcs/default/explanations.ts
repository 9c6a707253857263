import { ROUNDING } from '../../../clearing/defaults/returns.ts';
import { type Draw, raised } from '../../../clearing/defaults/vault.ts';
import type { Liability, Waterfall } from '../../../clearing/defaults/waterfall.ts';
import { type Explanation, figure, sourcesOf } from '../../../core/explanation.ts';
import { min } from '../../../core/money.ts';
import { itemName } from '../collateral/valuation.ts';

export function explainDraws(draws: readonly Draw[]): Explanation {
  return figure('Collateral realised', raised(draws), 'EUR', {
    article: 'Section 6',
    assumed: true,
    note: 'The most liquid kind first. Securities and gas fetch their value after the haircut, unless proceeds are stated',
    parts: draws.map(({ item, amount, day }) =>
      figure(`${itemName(item)}, on ${day}`, amount, 'EUR', { sources: sourcesOf([item]) }),
    ),
  });
}

/** For the defaulter and the operator. */
export function explainLoss({ row, loss, paidBefore, draws }: Waterfall): Explanation {
  return figure('Left unpaid after realisation', loss, 'EUR', {
    article: 'Section 6',
    note: 'The claim less what was paid and realised',
    parts: [
      figure('Claim', row.amount, 'EUR', { sources: sourcesOf([row]) }),
      ...(paidBefore.gt(0) ? [figure('Paid before the realisation', paidBefore, 'EUR')] : []),
      explainDraws(draws),
    ],
  });
}

/** For a liable member: it has totals, and nothing of any one other member. */
export function explainShare({ row, loss, totalBasic }: Waterfall, { share, basic, room }: Liability): Explanation {
  return figure('Liability share', share, 'EUR', {
    article: 'Section 7',
    note: `The amount shared × your basic collateral ÷ that of all liable members. ${ROUNDING}`,
    parts: [
      figure('Amount shared', min(loss, totalBasic), 'EUR', {
        note: "What the defaulter's collateral left unpaid, up to the basic collateral of all liable members",
      }),
      { ...basic.explanation, label: `Basic collateral on ${row.defaulted_on}` },
      figure('Basic collateral of all liable members', totalBasic, 'EUR'),
      ...(room
        ? [
            figure('At most', room, 'EUR', {
              note: 'What other defaults leave of your basic collateral until it is topped up',
            }),
          ]
        : []),
    ],
  });
}
