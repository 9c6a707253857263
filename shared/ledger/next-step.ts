import { type Call, isOpen, isSameRunDay, type RunDay } from '../clearing/commitments/call.ts';
import type { Asked, CallEvent, Journal, Step } from '../clearing/commitments/journal.ts';
import { callsIn } from '../clearing/commitments/journal.ts';
import { scheduleOf, totalOf, unpaidParts } from '../clearing/commitments/parts.ts';
import { money } from '../core/money.ts';
import { eventOf, rulingsOf, withDispute, withoutLetter } from './call-decisions.ts';
import { type CallNews, closedBy } from './call-news.ts';
import { type Finding, movedOn, type Run, tranchesOf } from './call-of.ts';
import { afterLetter } from './fair-notice.ts';
import { beforeLetter, depositedSince, owedAfter, startOf } from './fold.ts';
import { since } from './look-back.ts';
import { lettersFor } from './tell.ts';

export interface Stepped {
  /** Undefined once nothing in it can matter again. */
  readonly journal: Journal | undefined;
  readonly events: readonly CallEvent[];
  readonly letters: readonly CallNews[];
}

/** Adds a run to one holder's journal, and says what has changed and what the member is to hear. */
export function nextStep(journal: Journal | undefined, found: Finding, run: Run): Stepped {
  const { date, today, asOf } = run;
  const { exposure, frozen, reviews } = found;
  const known = journal ? callsIn(journal) : [];
  const decisions = run.decisions.filter(({ call }) => known.some(({ id }) => id === call));
  const was = journal && isOpen(journal.call) ? journal.call : undefined;
  const rulings = was ? rulingsOf(was, decisions, reviews) : [];
  const struck = decisions.reduce(
    (steps, one) => (one.action === 'unsent' ? withoutLetter(steps, one.letter) : steps),
    found.steps,
  );
  const earlier = since(isSuperseded(struck, run) ? struck.slice(0, -1) : struck, run.horizon);
  const draft: Step = {
    ...{ date, today, asOf, exposure, frozen, reviews, stale: frozen },
    rulings: rulings.length > 0 ? rulings : undefined,
  };
  const before = owedAfter(earlier, startOf([...earlier, { ...draft, frozen: true }]));
  const owed = beforeLetter(before, found.binds ? { ...draft, asked: askedBy(undefined, []) } : draft);

  // What is owed becomes a call. A cancelled one is closed first, so that whatever lies beyond it is another.
  const isCancelled = rulings.some(({ action }) => action === 'cancel');
  const cancelled = was && isCancelled ? closedBy(was, 'operator', today) : undefined;
  const open = cancelled ? undefined : was;
  const moved = movedOn(journal, open, owed, [...earlier, draft], found, run);
  const latest = moved ? withDispute(moved.call, decisions, today) : (cancelled ?? journal?.call);
  if (!latest) return { journal: undefined, events: [], letters: [] };

  // The member hears how that differs from its last letter.
  const decided = decisions.map((decision) => eventOf(was ?? latest, decision));
  const events = [...decided, ...(moved?.events ?? [])];
  const others = known
    .map((call) => (cancelled?.id === call.id ? cancelled : call))
    .filter(({ id }) => id !== latest.id);
  const isUnheard = decisions.some((one) => one.action === 'unsent' && one.letter === undefined);
  const isDecided = found.isThrownOut || decided.some(({ event }) => event !== 'noted' && event !== 'not sent');
  const told = isUnheard ? undefined : journal?.told;
  const only = !found.binds && run.mayTell && told && isDecided ? 'decision' : undefined;
  const untold = [
    ...(journal?.untold ?? []),
    ...events.filter(({ event, isUnasked }) => event !== 'noted' && !isUnasked),
  ];
  const uncalled = totalOf(owed.parts.filter((part) => part.cancelled));
  const lastAsked = earlier.findLast(({ asked }) => asked);
  const wasMisfiled = told && lastAsked && lastAsked.exposure.member !== told.member;
  const mail =
    (found.binds === 'mail' || only) &&
    lettersFor({ calls: [...others, latest], told, untold, only, wasMisfiled, figures: found.figures }, run);

  // What the letter asks for goes into the step, and binds the member.
  const letters = (journal?.letters ?? 0) + Number(mailed(mail));
  const asks = mail ? mail.told : found.binds && isOpen(latest) ? latest : undefined;
  const asked =
    (mail || found.binds) &&
    ({
      ...askedBy(asks ?? { ...latest, tranches: [] }, [...earlier, draft]),
      ...{ letter: mail ? letters : undefined, only, paymentInDoubt: found.paymentInDoubt },
    } satisfies Asked);
  const step = { ...draft, asked: asked || undefined };
  const bound = { ...owed, parts: afterLetter(owed.parts, step) };
  const tranches = isOpen(latest) ? tranchesOf(bound) : [];
  // A call that waited is news on the day on which it goes, so no reminder follows that day.
  const isNews = found.binds && unpaidParts(latest).some(({ sent }) => !sent);
  const call = { ...latest, tranches, changedOn: isNews ? today : latest.changedOn };
  const matters = owed.parts.length + owed.posted.length + before.parts.length + events.length > 0 || mailed(mail);
  const steps = matters ? [...earlier, step] : since(struck, run.horizon);
  const heard = mail ? mail.told : told;
  const closed = others.filter(({ id, changedOn }) => changedOn >= today || id === heard?.id);
  const next: Journal = {
    ...{ steps, call, letters, told: heard, held: matters ? found.held : (journal?.held ?? found.held) },
    closed: closed.length > 0 ? closed : undefined,
    cancelled: uncalled.gt(0) ? money(uncalled) : undefined,
    untold: (only ? mailed(mail) : mail) || (!heard && !isOpen(call)) ? [] : untold,
  };
  return {
    journal: steps.length > 0 || heard ? next : undefined,
    events,
    letters: mail ? mail.letters.map((one) => ({ ...one, cancelled: next.cancelled })) : [],
  };
}

const mailed = (mail: false | undefined | { readonly letters: readonly unknown[] }): boolean =>
  Boolean(mail && mail.letters.length > 0);

/** A run that brought no letter and no decision says nothing that a later one of the same days does not. */
function isSuperseded(steps: readonly Step[], run: RunDay): boolean {
  const [before, last] = [steps.at(-2), steps.at(-1)];
  if (!last || last.rulings || last.opening || last.frozen || !isSameRunDay(last, run)) return false;
  return !last.asked || last.asked.letter === before?.asked?.letter;
}

function askedBy(call: Call | undefined, steps: readonly Step[]): Asked {
  const { id = '', member = '', openedOn = '' } = call ?? {};
  const lines = call ? scheduleOf(unpaidParts(call)).map(({ amount, due }) => ({ amount, due })) : [];
  return { call: id, member, openedOn, lines, deposited: money(depositedSince(steps, openedOn)) };
}
