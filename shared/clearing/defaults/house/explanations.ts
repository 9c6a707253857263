import { type Explanation, figure, sourcesOf } from '../../../core/explanation.ts';
import { ROUNDING } from '../returns.ts';
import { LAYER_NAMES } from '../tables.ts';
import { raised } from '../vault.ts';
import type { Liability, Waterfall } from '../waterfall.ts';
import type { HouseDefaultRules } from './rules.ts';

const originOf = ({ article }: HouseDefaultRules) => (article ? { article } : { assumed: true });

/** For the defaulter and the operator. */
export function explainLoss(rules: HouseDefaultRules, waterfall: Waterfall): Explanation {
  const { row, loss, draws } = waterfall;
  return figure('Left unpaid after realisation', loss, 'EUR', {
    ...originOf(rules),
    note: "The claim less the account's collateral",
    parts: [
      figure('Claim', row.amount, 'EUR', { sources: sourcesOf([row]) }),
      figure('Collateral realised', raised(draws), 'EUR', {
        assumed: true,
        note: 'Cash first, and then guarantees, the first to expire first',
        parts: draws.map(({ item, amount, day }) =>
          figure(`${item.kind === 'cash' ? 'Cash' : 'Guarantee'} ${item.id}, on ${day}`, amount, 'EUR', {
            sources: sourcesOf([item]),
          }),
        ),
      }),
    ],
  });
}

/** For a liable member: it has totals, and nothing of any one other member. */
export function explainShare(
  rules: HouseDefaultRules,
  waterfall: Waterfall,
  { share, basic, room }: Liability,
): Explanation {
  const layers = [...waterfall.layers.keys()];
  const before = layers.slice(0, layers.indexOf('members')).map((layer) => LAYER_NAMES[layer]);
  return figure('Share of the loss', share, 'EUR', {
    ...originOf(rules),
    note: `The amount shared × your fund balance ÷ that of all the other members. ${ROUNDING}`,
    parts: [
      figure('Amount shared', waterfall.shared, 'EUR', {
        note: `What was left after the defaulter's collateral, ${before.join(' and ')}, up to the other members' balances`,
      }),
      basic.explanation,
      figure('Fund balances of all the other members', waterfall.totalBasic, 'EUR'),
      ...(room
        ? [figure('At most', room, 'EUR', { note: "What the day's other defaults leave of your balance" })]
        : []),
    ],
  });
}
