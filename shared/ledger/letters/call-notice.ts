import type { Call, Cause } from '../../clearing/commitments/call.ts';
import { viewOf } from '../../clearing/commitments/call-view.ts';
import type { Requirement } from '../../clearing/cover/requirement.ts';
import { accountPhrase, type Notice, onAccount, type Request } from '../../clearing/notices/notice.ts';
import { ownerFor } from '../../clearing/payments/references.ts';
import { type Block, fields, heading, list, numeric, paragraph, table } from '../../core/document.ts';
import { formatMoney, type Numeric } from '../../core/money.ts';
import { formatMoment } from '../../core/time.ts';
import { asList, type Draft, say, type Text } from '../../wording/draft.ts';
import type { CallNews, News } from '../call-news.ts';
import { reasonsFor } from './call-reasons.ts';

interface Worded extends CallNews {
  readonly news: Exclude<News, 'transferred'>;
  readonly requirement: Requirement | undefined;
  readonly addendum: readonly Draft[];
}

export const poolPhrase = ({ account, pool }: Pick<Call, 'account' | 'pool'>): string =>
  `${accountPhrase(account)}${pool ? ` (${pool})` : ''}`;

/** `on account N-1 (bilateral)`. */
export const onPool = ({ account, pool }: Pick<Call, 'account' | 'pool'>): Text =>
  pool
    ? asList([onAccount(account), pool === 'bilateral' ? say('pool-bilateral') : `(${pool})`], ' ')
    : onAccount(account);

/** What is left to pay of a call, if anything. */
export function requestFor(call: Call): Request | undefined {
  const { toPay: amount, first } = viewOf(call);
  return first && { owner: ownerFor(call), sum: { amount, currency: call.currency } };
}

const CHECKING = paragraph(
  'We are still checking our record of payments. Do not pay again what you have already paid.',
);

export function callNotice(letter: Worded): Notice {
  const { news, call, told, untold, requirement, addendum } = letter;
  const { id, member, account, currency } = call;
  const shown = (value: Numeric): string => formatMoney(value, currency);
  const { toPay, inCash, first } = viewOf(call);
  const second = first && first.amount !== toPay;
  const terms =
    first &&
    fields(
      ['Amount', shown(toPay)],
      ['Of which in cash', shown(inCash)],
      [second ? 'First deadline' : 'Deadline', formatMoment(first.due)],
      ...(second ? [['Due by then', shown(first.amount)] as const] : []),
    );
  const reasons = reasonsFor(letter, requirement);
  const earlier = told && viewOf(told).toPay !== toPay ? formatMoney(viewOf(told).toPay, told.currency) : undefined;
  const isResumed = !told && untold.some(({ event }) => event === 'resumed');
  const { subject, lead } = news === 'met' ? closing(call) : asking(news, call, isResumed);
  return {
    // Mail filters know the first letter about a pool as `bilateral-shortfall`.
    kind: call.pool && news === 'opened' ? `${call.pool}-shortfall` : `call-${news}`,
    ...{ key: id, call: id, to: { member }, account, subject },
    request: requestFor(call),
    blocks: [
      lead,
      ...(terms ? [terms] : []),
      ...schedule(call),
      ...(first && call.paymentInDoubt ? [CHECKING] : []),
      ...(reasons.length > 0 ? [heading(told ? 'Since our last letter' : 'Why'), list(reasons)] : []),
      ...addendum,
      fields(['Call', id], ...(earlier ? [['Last notified', earlier] as const] : [])),
    ],
  };
}

export const transferNotice = (told: Call): Notice => ({
  kind: 'call-transferred',
  key: told.id,
  call: told.id,
  to: { member: told.member },
  subject: `Margin call${poolPhrase(told)} passed on with the account`,
  blocks: [
    paragraph(
      `Margin call ${told.id} has not been met. It has passed, with account ${told.account} and its deadlines, to the member that now holds that account. We will write to you no more about it.`,
    ),
  ],
});

const CLOSINGS: Record<Cause, readonly [title: string, sentence: string]> = {
  collateral: ['met', 'Thank you: the collateral that you posted has met it.'],
  requirement: ['closed', 'Your collateral now covers the requirement.'],
  correction: ['withdrawn', 'We withdraw it: it rested on data of ours that was wrong, and has been corrected.'],
  operator: ['cancelled', 'The clearing house has cancelled it.'],
};

function closing(call: Call): { subject: string; lead: Block } {
  const [title, sentence] = CLOSINGS[call.closedBy ?? 'requirement'];
  const on = poolPhrase(call);
  return {
    subject: `Margin call ${title}${on}`,
    lead: paragraph(`The margin call${on} is closed. ${sentence} Nothing more is due on it.`, 'good'),
  };
}

function asking(
  news: Exclude<News, 'met' | 'transferred'>,
  call: Call,
  isResumed: boolean,
): { subject: string; lead: Block } {
  const on = poolPhrase(call);
  const view = viewOf(call);
  const passed = call.paymentInDoubt ? [] : view.instalments.filter(({ state }) => state === 'overdue');
  const late = passed.length > 0;
  const amount = formatMoney(view.toPay, call.currency);
  const first = formatMoney(late ? view.overdue : (view.first?.amount ?? 0), call.currency);
  const due = formatMoment(view.first?.due ?? call.due);
  const last = formatMoment(passed.at(-1)?.due ?? call.due);
  const part = first === amount ? '' : `, of which ${first}`;
  const request = late
    ? `${first} was due ${last === due ? `by ${due}` : `in parts, from ${due} to ${last},`} and has not been covered. Please post it now${part && ', and the rest by its deadline'}.`
    : 'Please post:';
  const [title, sentence] = {
    opened: isResumed
      ? ['Margin call resumed', `The margin call${on} that we had closed is open again.`]
      : ['Margin call', `Your collateral${on} does not meet the requirement.`],
    increased: ['Margin call increased', `The margin call${on} has been raised or brought forward.`],
    reduced: ['Margin call reduced', `The margin call${on} has been reduced, and is still open.`],
    rescheduled: ['New deadline for margin call', `A deadline of the margin call${on} has changed.`],
    extended: ['Deadline extended for margin call', `The deadline of the margin call${on} has been extended.`],
    disputed: [
      'Your dispute of the margin call',
      `We have recorded your dispute of the margin call${on}. Its deadline stands.`,
    ],
    'dispute-ended': [
      'End of the dispute of the margin call',
      `The dispute of the margin call${on} has ended. The call and its deadline stand.`,
    ],
    reminded: ['Reminder of margin call', `The margin call${on} is still open, and its deadline is near.`],
    overdue: ['Overdue margin call', `The margin call${on} is ${isResumed ? 'open again, and ' : ''}overdue.`],
  }[news];
  return {
    subject: `${title}${on}: ${amount}${part} ${late ? 'overdue since' : 'due'} ${due}`,
    lead: paragraph(`${sentence} ${request}`, 'alert'),
  };
}

function schedule(call: Call): Block[] {
  const rows = viewOf(call).instalments.map(({ amount, due, basis }) => [formatMoment(due), amount, basis]);
  return rows.length < 2 ? [] : [heading('What is due when'), table(['Deadline', numeric(call.currency), 'For'], rows)];
}
