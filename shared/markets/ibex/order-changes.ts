import { type Change, change } from '../../clearing/commitments/commitments.ts';
import type { Context } from '../../clearing/market.ts';
import type { Account } from '../../clearing/members/roster.ts';
import { money } from '../../core/money.ts';
import { asDay, asList, say, type Text } from '../../wording/draft.ts';
import { english } from '../../wording/voice.ts';
import { type Correction, correctionNotices, rejectionNotices } from './bilateral-notices.ts';
import type { OrderEvent } from './datasets.ts';
import { amountOn, contentOf, isOpen, ORDER, type Order, sourceOf, UNKNOWN_DEAL } from './order.ts';
import { followTakenBack } from './taken-back.ts';

interface Step {
  readonly event: string;
  readonly cause: string;
}

const DONE = { submit: 'accepted', cancel: 'cancelled', conclude: 'concluded', release: 'released' } as const;

const doneOn = ({ action, day }: OrderEvent) => ({ done: say(`order-is-${DONE[action]}`), day: asDay(day) });

const stepOf = (row: OrderEvent): Step => ({ event: DONE[row.action], cause: `${sourceOf(row)}, of ${row.day}.` });

/** What has been taken back of an order that the ledger has: in words for its member, and with its row for the trail. */
function correctionOf(was: Order, is: Order | undefined): { told: Text; cause: string } | undefined {
  const because = (text: Text, row?: OrderEvent) => ({
    told: asList([text, '.'], ''),
    cause: row ? `${english(text)} (${sourceOf(row)}).` : `${english(text)}.`,
  });
  if (!is) return because(say('order-why-gone'), was.submission);
  if (contentOf(was.submission) !== contentOf(is.submission)) return because(say('order-why-corrected'), is.submission);
  if (was.required !== undefined && was.required !== is.required) return because(say('order-why-price'));
  const gone = was.events.find((row) => !is.events.some((kept) => contentOf(kept) === contentOf(row)));
  return gone && because(say('order-why-undone', doneOn(gone)), gone);
}

const verdictOf = ({ rejection: one }: Partial<Order> = {}): string =>
  [one?.kind, one?.day, one?.required, one?.collateral, one?.concluded, one?.provisional].join();

const isNewlyRejected = (was: Order | undefined, is: Order): boolean => verdictOf(was) !== verdictOf(is);

function stepsOf(was: Order | undefined, is: Order): Step[] {
  const { submission, rejection, required } = is;
  const steps: Step[] = [];
  const correction = was && correctionOf(was, is);
  if (correction) steps.push({ event: 'corrected', cause: correction.cause });
  const isUnjudged = was?.required === undefined || (was.rejection?.provisional && !rejection);
  if (required === undefined && !was) steps.push({ ...stepOf(submission), event: 'not valued' });
  if (required !== undefined && isUnjudged && rejection?.kind !== 'refused') steps.push(stepOf(submission));
  if (rejection && isNewlyRejected(was, is)) {
    steps.push({
      event: rejection.provisional ? `provisionally ${rejection.kind}` : rejection.kind,
      cause: `On ${rejection.day} ${rejection.isBlocked ? 'the account was blocked' : `the pool held ${rejection.collateral}, and deals blocked ${rejection.concluded}`}. The order is in ${sourceOf(submission)}.`,
    });
  }
  const known = new Set(was?.events.map(contentOf));
  return [...steps, ...is.events.filter((row) => !known.has(contentOf(row))).map(stepOf)];
}

/** The events that take an account's orders from what the ledger has to what has just been judged, with their letters. */
export function orderChanges(
  context: Context,
  holder: Account,
  standing: ReadonlyMap<string, Order>,
  judged: ReadonlyMap<string, Order>,
): Change[] {
  const { date, parameters } = context;
  const changes: Change[] = [];
  const [rejected, corrected]: [Order[], Correction[]] = [[], []];
  for (const id of new Set([...standing.keys(), ...judged.keys()])) {
    const [was, is] = [standing.get(id), judged.get(id)];
    const isLive = is !== undefined && is.submission.delivery_to >= date;
    const isDelivered = is ? !isLive : was !== undefined && was.submission.delivery_to < date;
    if (!was && !isLive) continue;
    const terms = isLive ? { ...is, working: isOpen(is) ? is.working : undefined } : undefined;
    const amount = is?.required === undefined ? undefined : money(amountOn(is, date, parameters));
    const correction = was && (is || !isDelivered) ? correctionOf(was, is) : undefined;
    const steps = is ? stepsOf(was, is) : correction ? [{ event: 'withdrawn', cause: correction.cause }] : [];
    if (isDelivered) steps.push({ event: 'ended', cause: 'Its period of delivery is over.' });
    changes.push(...steps.map((step) => change(ORDER, { id, holder, amount, terms, ...step })));
    const back = isDelivered ? undefined : followTakenBack(context, holder, id, [was, is]);
    changes.push(...(back?.changes ?? []));
    const isTold = is?.rejection && !is.rejection.provisional && isNewlyRejected(was, is);
    if (is && isTold && isLive && is.state === is.rejection?.kind) rejected.push(is);
    else if (was && correction) corrected.push({ was, is, cause: correction.told });
    else if (back?.returned)
      corrected.push({
        was,
        is,
        cause: say('order-why-back', doneOn(back.returned)),
      });
  }
  const letters = [...rejectionNotices(context, holder, rejected), ...correctionNotices(context, holder, corrected)];
  return changes.map((one, index) => (index === 0 ? { ...one, letters } : one));
}

export function unknownDealChanges({ commitments }: Context, holder: Account, deals: readonly OrderEvent[]): Change[] {
  const now = new Map(deals.toReversed().map((deal) => [`${deal.account}\n${deal.id}`, deal]));
  const found = [...now].filter(([id, { day }]) => commitments.get(UNKNOWN_DEAL, id)?.terms.day !== day);
  const gone = commitments.of(UNKNOWN_DEAL).filter(({ id, terms }) => terms.account === holder.account && !now.has(id));
  const cause = 'The files now hold its order or its release, or no longer hold the deal.';
  return [
    ...found.map(([id, terms]) => change(UNKNOWN_DEAL, { id, holder, terms, ...stepOf(terms) })),
    ...gone.map(({ id }) => change(UNKNOWN_DEAL, { id, holder, terms: undefined, event: 'cleared up', cause })),
  ];
}
