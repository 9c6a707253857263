import { type Decimal, formatMoney, money } from '../../core/money.ts';
import { formatMoment } from '../../core/time.ts';
import { asMoney, asTime, type Draft, fields, large, paragraph, say } from '../../wording/draft.ts';
import { totalOf } from '../commitments/parts.ts';
import type { Proceeding } from '../members/membership.ts';
import { stillHeld } from '../notices/held.ts';
import type { Notice } from '../notices/notice.ts';
import {
  type DuePart,
  type DueStage,
  type Dues,
  type FundDue,
  flowsBetween,
  type Position,
  scheduleOf,
} from './dues-terms.ts';

export type DueNews = DueStage | 'reduced';

export const topicOf = (member: string): string => `fund due ${member}`;

const KINDS: Readonly<Record<DueNews, string>> = {
  ...{ opened: 'fund-due', increased: 'fund-due', reduced: 'fund-due' },
  ...{ reminded: 'fund-reminder', overdue: 'fund-overdue', met: 'fund-met' },
};

/** What has happened to the balance since the last letter. */
function causes(was: Position, now: Position): Draft[] {
  const { paid, returned, lost } = flowsBetween(was, now);
  const said = (name: 'received' | 'returned' | 'lost' | 'lowered', amount: Decimal): Draft[] =>
    amount.gt(0) ? [paragraph(say(`dues-${name}`, { amount: asMoney(amount) }))] : [];
  return [
    ...said('received', paid),
    ...said('returned', returned),
    ...said('lost', lost),
    ...said('lowered', paid.neg()),
  ];
}

function deadlines(parts: readonly DuePart[]): Draft {
  const [first, ...later] = scheduleOf(parts);
  if (first && later.length === 0) return fields(large(say('label-deadline'), asTime(first.due)));
  return fields(
    ...scheduleOf(parts).map(({ amount, due }) => large(say('dues-label-by', { due: asTime(due) }), asMoney(amount))),
  );
}

/** A share letter that has yet to go and asks for just this amount. It gets the deadline, and no second letter is needed. */
function shareLetter({ context, letters }: Proceeding, member: string, amount: string): Notice | undefined {
  const held = stillHeld(context.ledger, context.today).map(({ notice }) => notice);
  const last = [...held, ...letters].findLast(
    ({ kind, to }) => kind === 'default-fund-share' && to !== 'operator' && to.member === member,
  );
  return last?.request?.sum?.amount === amount ? last : undefined;
}

export function dueLetter(run: Proceeding, member: string, news: DueNews, dues: Dues, was: Position): Notice {
  const { parts, position } = dues;
  const total = money(totalOf(parts));
  const head = { kind: KINDS[news], key: `${news} ${run.context.today} ${total}`, to: { member } };
  const [first] = parts;
  if (!first) {
    const blocks = [...causes(was, position), paragraph(say('dues-met-lead'), 'good')];
    return { ...head, subject: say('dues-met-subject'), blocks };
  }
  const fresh = parts.find(({ askedOn }) => !askedOn);
  const demand = fresh && { topic: topicOf(member), due: fresh.due };
  const share = news === 'overdue' ? undefined : shareLetter(run, member, total);
  if (share) return { ...share, demand, updatesHeld: true, blocks: share.blocks.toSpliced(1, 0, deadlines(parts)) };

  const [amount, due] = [asMoney(total), asTime(first.due)];
  const next = { amount: asMoney(totalOf(parts.filter((one) => one.due === first.due))), due };
  const late = { amount: asMoney(totalOf(parts.filter(({ isOverdue }) => isOverdue))), due };
  const subjects = {
    ...{ opened: say('dues-subject', next), reminded: say('dues-reminder-subject', next) },
    overdue: say('dues-overdue-subject', late),
  };
  return {
    ...{ ...head, demand },
    subject:
      news === 'opened' || news === 'reminded' || news === 'overdue'
        ? subjects[news]
        : say('dues-changed-subject', { amount }),
    request: { owner: { purpose: 'fund', id: member }, sum: { amount: total, currency: 'EUR' } },
    blocks: [
      ...(news === 'overdue' ? [paragraph(say('dues-overdue-lead', late), 'alert')] : []),
      ...causes(was, position),
      paragraph(say('dues-lead', { held: asMoney(position.held), share: asMoney(position.share), amount })),
      deadlines(parts),
      paragraph(say('dues-reference')),
    ],
  };
}

export const overdueAlert = ({ member, overdue, due }: FundDue): Notice => ({
  ...{ kind: 'fund-overdue', key: `${member} ${due}`, to: 'operator' },
  subject: `${member} has not paid ${formatMoney(overdue)} into the default fund`,
  blocks: [
    paragraph(
      `${formatMoney(overdue)} was due from ${member} by ${formatMoment(due)}. It is reminded on each working day, and gets no release and no refund meanwhile.`,
      'alert',
    ),
  ],
});
