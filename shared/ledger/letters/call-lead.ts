import type { Call } from '../../clearing/commitments/call.ts';
import { viewOf } from '../../clearing/commitments/call-view.ts';
import { onAccount } from '../../clearing/notices/notice.ts';
import { asList, asMoney, asTime, type Draft, paragraph, say, sentences, type Text } from '../../wording/draft.ts';
import { type CallNews, type News, type Rise, riseOf } from '../call-news.ts';

/** A letter's subject, and its first paragraph. */
interface Lead {
  readonly subject: Text;
  readonly lead: Draft;
}

type OpenNews = CallNews & { readonly news: Exclude<News, 'met' | 'transferred'> };

/** `on account N-1 (bilateral)`. */
export const onPool = ({ account, pool }: Pick<Call, 'account' | 'pool'>): Text =>
  pool
    ? asList([onAccount(account), pool === 'bilateral' ? say('pool-bilateral') : `(${pool})`], ' ')
    : onAccount(account);

export function closing(call: Call): Lead {
  const [cause, on] = [call.closedBy ?? 'requirement', { onAccount: onPool(call) }];
  return {
    subject: say(`call-closed-by-${cause}-subject`, on),
    lead: paragraph(say(`call-closed-by-${cause}`, on), 'good'),
  };
}

/** The kind of a letter is fixed, and may stand for several things that can have happened. */
function whatHappened(letter: OpenNews): Exclude<OpenNews['news'], 'increased'> | Rise | 'resumed' | 'resumed-overdue' {
  const { news, told, untold } = letter;
  const isResumed = !told && untold.some(({ event }) => event === 'resumed');
  if (news === 'increased') return riseOf(letter) ?? 'raised';
  if (news === 'opened' && isResumed) return 'resumed';
  return news === 'overdue' && isResumed ? 'resumed-overdue' : news;
}

export function asking(letter: OpenNews): Lead {
  const { call } = letter;
  const [happened, on] = [whatHappened(letter), { onAccount: onPool(call) }];
  const view = viewOf(call);
  const lastPassed = call.paymentInDoubt ? undefined : view.instalments.findLast(({ state }) => state === 'overdue');
  const first = lastPassed ? view.overdue : (view.first?.amount ?? '0.00');
  const due = view.first?.due ?? call.due;
  const share = first === view.toPay ? 'all' : 'part';
  const title = say(`call-${happened}-subject`, on);
  const [amount, part] = [asMoney(view.toPay, call.currency), asMoney(first, call.currency)];
  const facts = { title, amount, part, due: asTime(due) };
  const request = lastPassed
    ? sentences(
        lastPassed.due === due
          ? say('call-late', { amount: part, due: facts.due })
          : say('call-late-in-parts', { amount: part, first: facts.due, last: asTime(lastPassed.due) }),
        say(`call-post-${share}-now`),
      )
    : say('call-please-post');
  return {
    subject: say(`call-subject-${share}-${lastPassed ? 'overdue' : 'due'}`, facts),
    lead: paragraph(sentences(say(`call-${happened}`, on), request), 'alert'),
  };
}
