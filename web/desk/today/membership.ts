import { membershipOf } from '../../../shared/clearing/members/sections.ts';
import { groupBy } from '../../../shared/core/collections.ts';
import { count } from '../../../shared/core/document.ts';
import { decimal, money, sum } from '../../../shared/core/money.ts';
import { timeIn } from '../../pages/pieces.ts';
import { deskPath } from '../links.ts';
import { guaranteePath } from '../membership/guarantees.ts';
import type { Item, ItemSource } from './item.ts';

export const guaranteeItems: ItemSource = ({ market, result }) => {
  const { guarantees, guaranteesAtRisk, guaranteeDemands } = membershipOf(result);
  const atRisk = guaranteesAtRisk.map(
    (one): Item => ({
      ...{ urgency: 'now', kind: 'Guarantee at risk', member: one.member, amount: one.amount, currency: one.currency },
      ...{ title: `${one.guarantee} of ${one.member}`, href: guaranteePath(market, one) },
      detail: `The last day for a demand is ${one.demandBy}, and ${one.reason}.`,
    }),
  );
  const demands = guaranteeDemands.flatMap(
    ({ guarantee, member, stage, amount, paid, demandBy, bankDueOn }): Item[] => {
      if (stage === 'paid') return [];
      const [title, detail] = {
        'to-make': [
          `Send the bank its demand under ${guarantee}`,
          demandBy ? `It must have it by ${demandBy}.` : undefined,
        ],
        made: [`The bank is to pay under ${guarantee}`, bankDueOn ? `It has until ${bankDueOn}.` : undefined],
        late: [`The bank has not paid under ${guarantee}`, `It had until ${bankDueOn}.`],
      }[stage];
      const head = { urgency: stage === 'made' ? 'soon' : 'now', kind: 'Demand', title: title ?? '' } as const;
      return [
        { ...head, detail, member, amount: money(decimal(amount).minus(paid)), href: deskPath(market, 'guarantees') },
      ];
    },
  );
  const pending = guarantees
    .filter(({ stage, amendment }) => stage === 'pending' || amendment?.stage === 'pending')
    .map(
      (one): Item => ({
        ...{ urgency: 'today', kind: 'Guarantee', member: one.member, amount: one.amount, currency: one.currency },
        ...{ title: `${one.guarantee} of ${one.member} awaits its check`, href: guaranteePath(market, one) },
        detail:
          one.stage === 'pending'
            ? 'It counts for nothing until you accept it.'
            : 'It counts on its old terms until you accept the new ones.',
      }),
    );
  return [...atRisk, ...demands, ...pending];
};

export const fundItems: ItemSource = ({ market, result }) =>
  membershipOf(result)
    .fundDues.filter(({ stage }) => stage === 'overdue')
    .map(({ member, overdue, due }) => ({
      ...{ urgency: 'now', kind: 'Default fund', member, amount: overdue },
      ...{ title: `Overdue: the contribution of ${member}`, href: deskPath(market, 'fund') },
      detail: `It was due by ${timeIn(market, due)}.`,
    }));

export const joiningItems: ItemSource = ({ market, result }) =>
  membershipOf(result)
    .joining.filter(({ mayStart }) => !mayStart)
    .map(({ member, hasCleared, steps }) => ({
      ...{ urgency: hasCleared ? 'now' : 'soon', kind: 'Joining', member, href: deskPath(market, 'joining') },
      title: hasCleared ? `${member} is clearing before it may start` : `${member} may not start yet`,
      detail: steps.flatMap(({ title, done, detail }) => (done ? [] : `${title}: ${detail}.`))[0],
    }));

export const owedBackItems: ItemSource = ({ market, result, book }) => {
  const dated = membershipOf(result).owedBack.filter(({ returnOn, waits }) => returnOn && !waits);
  return [...groupBy(dated, (one) => `${one.member} ${one.returnOn} ${one.currency}`).values()].flatMap(
    (same): Item[] => {
      const [first] = same;
      if (!first?.returnOn) return [];
      const { member, returnOn, currency } = first;
      return [
        {
          ...{
            urgency: returnOn <= (book.latest?.today ?? '') ? 'today' : 'soon',
            kind: 'Owed back',
            member,
            currency,
          },
          ...{ title: `To return to ${member}: ${count(same.length, 'item')}`, href: deskPath(market, 'joining') },
          amount: money(sum(same.map(({ amount }) => amount))),
          detail: `Due back on ${returnOn}: ${same.map(({ what, item }) => (item ? `${what} ${item}` : 'its fund balance')).join(', ')}.`,
        },
      ];
    },
  );
};
