import { type Call, isOpen, type Part } from '../../clearing/commitments/call.ts';
import type { CallEventName, Told } from '../../clearing/commitments/journal.ts';
import { scheduleOf, unpaidParts } from '../../clearing/commitments/parts.ts';
import { FLOOR, type Requirement, ROUNDING } from '../../clearing/cover/requirement.ts';
import { itemName } from '../../clearing/notices/notice.ts';
import { sortBy } from '../../core/collections.ts';
import { type Currency, decimal, type Money } from '../../core/money.ts';
import { asList, asMoney, asTime, say, sentences, type Text } from '../../wording/draft.ts';
import { term } from '../../wording/terms.ts';
import type { CallNews } from '../call-news.ts';

// The deadline in an event that waited may since have been counted anew, so new amounts are worded from the parts.
const SAID_ABOVE: CallEventName[] = ['opened', 'increased', 'brought forward', 'overdue', 'closed', 'more in cash'];
const NEWS_TO_ANYONE: CallEventName[] = ['payment returned', 'resumed', 'transferred'];
const MOST_NAMED = 3;

/** A few plain lines on why a call stands where it does. The whole working is in the statement. */
export function reasonsFor({ call, told, untold, cancelled }: CallNews, row: Requirement | undefined): Text[] {
  const events = untold
    .filter(({ event }) => (told ? !SAID_ABOVE.includes(event) : NEWS_TO_ANYONE.includes(event)))
    .filter(({ event }) => event !== 'not sent' || isOpen(call));
  return [
    ...events.map(({ words, cause }) => words ?? cause),
    ...(told && isOpen(call) ? changes(call, told) : []),
    ...(cancelled && isOpen(call) ? [say('call-uncalled', { amount: asMoney(cancelled, call.currency) })] : []),
    ...(row ? whyOf(call, row, told?.currency === call.currency ? told.figures : undefined) : []),
  ];
}

/** What this letter is the first to ask for. */
function changes(call: Call, told: Told): Text[] {
  const unasked = unpaidParts(call).filter(({ sent }) => !sent);
  const lines = (name: 'call-part-forward' | 'call-part-new', isMeant: (part: Part) => boolean): Text[] =>
    scheduleOf(unasked.filter(isMeant)).map(({ amount, due, basis }) =>
      say(name, { amount: asMoney(amount, call.currency), due: asTime(due), basis: term(basis) }),
    );
  const isForward = ({ otherwise }: Part): boolean => Boolean(otherwise?.sent);
  return [
    ...lines('call-part-forward', isForward),
    ...lines('call-part-new', (part) => !part.call && !isForward(part)),
    ...(told.stage === 'overdue' && call.stage !== 'overdue' ? [say('call-no-longer-overdue')] : []),
  ];
}

/** The figures behind a call, set against those of the last letter if there was one. */
export function whyOf(
  { currency, amount }: Pick<Call, 'currency' | 'amount'>,
  row: Requirement,
  before?: Told['figures'],
): Text[] {
  const shown = (value: Money): Text => asMoney(value, currency);
  const moved = (what: 'required' | 'collateral'): Text => {
    const [was, is] = [before?.[what], row[what]];
    if (was === undefined || was === is) return say(`why-${what}-${was ? 'same' : 'is'}`, { amount: shown(is) });
    return say(`why-${what}-${decimal(is).gt(was) ? 'risen' : 'fallen'}`, { was: shown(was), amount: shown(is) });
  };
  const sources = largestSources(row, before, currency);
  const uncounted = row.holdings.filter(({ face, value }) => decimal(value).isZero() && decimal(face).gt(0));
  return [
    sentences(
      moved('required'),
      sources.length > 0 && say(before ? 'why-rise-from' : 'why-from', { sources: asList(sources, '; ') }),
    ),
    moved('collateral'),
    ...sortBy(uncounted, ({ id }) => id)
      .slice(0, MOST_NAMED)
      .map(({ kind, id }) => say('why-not-counted', { item: itemName(kind, id) })),
    ...(decimal(row.cashShortfall).gt(0)
      ? [say('why-cash', { required: shown(row.cashRequired), held: shown(row.cash) })]
      : []),
    ...(decimal(row.shortfall).lt(amount) ? [say('why-unconfirmed')] : []),
  ];
}

function largestSources(row: Requirement, before: Told['figures'], currency: Currency): Text[] {
  const earlier = new Map(before?.contributions.map((part) => [part.label, part.amount]));
  const floorAt = row.contributions.findIndex((part) => part.label === FLOOR && decimal(part.amount).gt(0));
  const rise = decimal(row.required).minus(before?.required ?? 0);
  const largest = row.contributions
    .slice(floorAt + 1)
    .map(({ label, amount }) => ({ label, by: decimal(amount).minus(earlier.get(label) ?? 0) }))
    .filter(({ label, by }) => label !== ROUNDING && rise.gt(0) && by.gt(0))
    .sort((a, b) => b.by.comparedTo(a.by))
    .slice(0, MOST_NAMED);
  // A part that others offset is larger than the whole, and its amount would only puzzle.
  return largest.map(({ label, by }) =>
    by.gt(rise) ? term(label) : asList([term(label), ' (', asMoney(by, currency), ')'], ''),
  );
}
