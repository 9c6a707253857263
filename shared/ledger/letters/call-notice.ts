import type { Call } from '../../clearing/commitments/call.ts';
import { viewOf } from '../../clearing/commitments/call-view.ts';
import type { Requirement } from '../../clearing/cover/requirement.ts';
import type { Notice, Request } from '../../clearing/notices/notice.ts';
import { ownerFor } from '../../clearing/payments/references.ts';
import {
  asMoney,
  asTime,
  type Draft,
  fields,
  heading,
  large,
  list,
  numeric,
  paragraph,
  say,
  table,
} from '../../wording/draft.ts';
import { term } from '../../wording/terms.ts';
import { english } from '../../wording/voice.ts';
import type { CallNews, News } from '../call-news.ts';
import { asking, closing, onPool } from './call-lead.ts';
import { reasonsFor } from './call-reasons.ts';

interface Worded extends CallNews {
  readonly news: Exclude<News, 'transferred'>;
  readonly requirement: Requirement | undefined;
  readonly addendum: readonly Draft[];
}

export const poolPhrase = (call: Pick<Call, 'account' | 'pool'>): string => ` ${english(onPool(call))}`.trimEnd();

/** What is left to pay of a call, if anything. */
export function requestFor(call: Call): Request | undefined {
  const { toPay: amount, first } = viewOf(call);
  return first && { owner: ownerFor(call), sum: { amount, currency: call.currency } };
}

export function callNotice(letter: Worded): Notice {
  const { news, call, told, requirement, addendum } = letter;
  const { id, member, account } = call;
  const { toPay, first } = viewOf(call);
  const reasons = reasonsFor(letter, requirement);
  const earlier = told && viewOf(told).toPay !== toPay ? asMoney(viewOf(told).toPay, told.currency) : undefined;
  const { subject, lead } = news === 'met' ? closing(call) : asking({ ...letter, news });
  return {
    // Mail filters know the first letter about a pool as `bilateral-shortfall`.
    kind: call.pool && news === 'opened' ? `${call.pool}-shortfall` : `call-${news}`,
    ...{ key: id, call: id, to: { member }, account, subject },
    request: requestFor(call),
    blocks: [
      lead,
      ...terms(call),
      ...schedule(call),
      ...(first && call.paymentInDoubt ? [paragraph(say('call-checking-payments'))] : []),
      ...(reasons.length > 0 ? [heading(say(told ? 'call-since' : 'call-why')), list(reasons)] : []),
      ...addendum,
      fields([say('label-call'), id], ...(earlier ? [[say('call-last-notified'), earlier] as const] : [])),
    ],
  };
}

export const transferNotice = (told: Call): Notice => ({
  kind: 'call-transferred',
  key: told.id,
  call: told.id,
  to: { member: told.member },
  subject: say('call-transferred-subject', { onAccount: onPool(told) }),
  blocks: [paragraph(say('call-transferred', { call: told.id, account: told.account ?? '' }))],
});

function terms(call: Call): Draft[] {
  const { toPay, inCash, first } = viewOf(call);
  if (!first) return [];
  const hasSecond = first.amount !== toPay;
  return [
    fields(
      large(say('label-amount'), asMoney(toPay, call.currency)),
      large(say('call-in-cash'), asMoney(inCash, call.currency)),
      large(say(hasSecond ? 'call-first-deadline' : 'label-deadline'), asTime(first.due)),
      ...(hasSecond ? [large(say('call-due-by-then'), asMoney(first.amount, call.currency))] : []),
    ),
  ];
}

function schedule(call: Call): Draft[] {
  const rows = viewOf(call).instalments.map(({ amount, due, basis }) => [asTime(due), amount, term(basis)]);
  const columns = [say('label-deadline'), numeric(call.currency), say('call-for')];
  return rows.length < 2 ? [] : [heading(say('call-schedule')), table(columns, rows)];
}
