import type { Part, Term } from '../clearing/commitments/call.ts';
import { inOrder, split, totalOf } from '../clearing/commitments/parts.ts';
import type { Deadline, Demand } from '../clearing/cover/requirement.ts';
import { groupBy, sortBy } from '../core/collections.ts';
import { type Decimal, min, money, ZERO } from '../core/money.ts';
import { epochMs, hasPassed, type Moment } from '../core/time.ts';

/** The deadlines that a holder's shortfall would get if it were new at a run. */
export interface Timetable {
  readonly asOf: Moment;
  readonly demands: readonly Demand[];
  readonly usual: Deadline;
}

const unsent = ({ due, basis, rule }: Deadline): Term => ({ due, basis, rule, sent: false });
const isBefore = (a: Deadline, b: Deadline): boolean => epochMs(a.due) < epochMs(b.due);
const ofBasis = <D extends Deadline>(all: readonly D[], basis: string): D[] => all.filter((one) => one.basis === basis);
const isDecided = ({ extended, cancelled }: Term): boolean => Boolean(extended || cancelled);
const withTerm = ({ no, amount, aroseOn, call }: Part, term: Term): Part => ({ no, amount, aroseOn, call, ...term });

export const stricterIn = (demands: readonly Demand[]): Demand[] => demands.filter(({ rule }) => rule === 'stricter');

/** Law 2: a deadline counts from the day on which its letter goes. A stated one stands while it can still be kept. */
export function countedAnew(parts: readonly Part[], { demands, usual, ...run }: Timetable): Part[] {
  const anew = (term: Term): Term => {
    if (term.sent || term.cancelled || (term.rule === 'stated' && !hasPassed(run, term.due))) return term;
    const today = ofBasis(demands, term.basis).find(({ rule }) => rule === 'stricter') ?? usual;
    return isBefore(term, today) ? { ...term, due: today.due } : term;
  };
  return inOrder(
    parts.map((part) => {
      const own = { ...part, ...anew(part), otherwise: part.otherwise && anew(part.otherwise) };
      // A stricter rule that was held up never gives more time than the letter before it.
      return !own.sent && own.otherwise?.sent && !isBefore(own, own.otherwise) ? withTerm(own, own.otherwise) : own;
    }),
  );
}

/** Falls take from the end, so of one part they take what is called before what is cancelled. */
const oldestFirst = (parts: readonly Part[]): Part[] =>
  sortBy(
    parts,
    ({ no }) => no,
    ({ cancelled }) => Number(!cancelled),
  );

/** What the rules ask for, and how much of a stricter one's demand a decision has answered. */
export type Asking = Pick<Timetable, 'demands'> & { readonly spared: Decimal };

/** The parts that their rules still ask for, and those beyond that. */
function byRule(parts: readonly Part[], { demands, spared }: Asking): [held: Part[], unheld: Part[]] {
  const halves = [...groupBy(parts, ({ basis }) => basis)].map(([basis, own]) => {
    const asked = ofBasis(demands, basis);
    if (!own.some(({ rule }) => rule)) return split(oldestFirst(own), totalOf(asked));
    const [decided, rest] = split(own.filter(isDecided), stricterIn(asked).length > 0 ? spared : 0);
    return split([...decided, ...inOrder([...own.filter((part) => !isDecided(part)), ...rest])], totalOf(asked));
  });
  return [halves.flatMap(([held]) => held), halves.flatMap(([, unheld]) => unheld)];
}

/** Law 3: a fall takes back the latest part, and first of those that their own rule no longer asks for. */
export function afterFall(parts: readonly Part[], fall: Decimal, asking: Asking): Part[] {
  const latestFirst = (some: readonly Part[]): Part[] => oldestFirst(some).reverse();
  const [held, unheld] = byRule(parts, asking);
  return inOrder(split([...latestFirst(unheld), ...latestFirst(held)], fall)[1]);
}

/** Law 6: a part goes back when the stricter rule no longer holds it. */
export function putBack(parts: readonly Part[], asking: Asking): Part[] {
  const [held, unheld] = byRule(parts, asking);
  return inOrder([...held, ...unheld.map((part) => (part.otherwise ? withTerm(part, part.otherwise) : part))]);
}

/** The operator has changed the day by which an extraordinary measure must be covered. */
export function asRestated(parts: readonly Part[], { demands, ...run }: Timetable): Part[] {
  return inOrder(
    parts.map((part) => {
      const stated = ofBasis(demands, part.basis).filter(({ rule }) => rule === 'stated');
      const [first] = stated;
      const isFree = !hasPassed(run, part.due) && !isDecided(part);
      const moved = first && isFree && !stated.some(({ due }) => due === part.due);
      return moved && (part.rule === 'stated' || isBefore(first, part)) ? { ...part, ...unsent(first) } : part;
    }),
  );
}

/** Law 3: a rise is a new part, under the rule that asks for it. `earlier` is what the step before demanded. */
export function newParts(
  kept: readonly Part[],
  rise: Decimal,
  earlier: readonly Demand[],
  { demands, usual }: Timetable,
): (Term & Pick<Part, 'amount' | 'otherwise'>)[] {
  const isSame = (a: Demand, b: Demand): boolean => a.basis === b.basis && (a.rule !== 'stated' || a.due === b.due);
  // Two measures share a basis, and each has its own day.
  const isOthers = (part: Part, demand: Demand): boolean =>
    demands.some((other) => other.rule === 'stated' && isSame(other, part) && !isSame(other, demand));
  const rises = demands.flatMap((demand) => {
    // A measure that has been called for and paid does not lend an early deadline to a rise in the ordinary margin.
    const isWhole = demand.rule === 'stricter' || (demand.rule === 'stated' && isBefore(usual, demand));
    const known = isWhole
      ? ofBasis(kept, demand.basis).filter((part) => !isOthers(part, demand))
      : earlier.filter((one) => isSame(one, demand));
    return split([{ ...demand, due: demand.rule ? demand.due : usual.due }], totalOf(known))[1];
  });
  const rest = { ...usual, basis: (demands.find(({ rule }) => !rule) ?? usual).basis, amount: money(rise) };
  const isOrdinary = ({ rule, basis }: Demand): boolean => !rule && basis === usual.basis;
  const ordered = sortBy(
    rises.filter((demand) => !isOrdinary(demand)),
    ({ due }) => epochMs(due),
  );
  return split([...ordered, rest], rise)[0].map((demand) => ({
    ...unsent(demand),
    amount: demand.amount,
    otherwise: demand.rule === 'stricter' ? unsent(usual) : undefined,
  }));
}

/**
 * Law 6: a stricter rule takes what it asks for from the earliest parts that are due later than it allows. It overrides a
 * decision but for `spared`, which is what it asked for already when that was made.
 */
export function broughtForward(parts: readonly Part[], { demands }: Timetable, spared = ZERO): Part[] {
  let all = inOrder(parts);
  for (const demand of stricterIn(demands)) {
    const isLater = (part: Part): boolean => Boolean(part.cancelled) || isBefore(demand, part);
    const [soon, later] = [all.filter((part) => !isLater(part)), all.filter(isLater)];
    const decided = later.filter(isDecided);
    const wanted = totalOf([demand])
      .minus(totalOf(soon))
      .minus(min(spared, totalOf(decided)));
    const [taken, rest] = split([...later.filter((part) => !isDecided(part)), ...decided], wanted);
    const forward = taken.map((part) => {
      const { due, basis, rule, sent, extended, cancelled } = part;
      const otherwise = part.otherwise ?? { due, basis, rule, sent, extended, cancelled };
      return { ...withTerm(part, unsent(demand)), otherwise };
    });
    all = inOrder([...soon, ...forward, ...rest]);
  }
  return all;
}
