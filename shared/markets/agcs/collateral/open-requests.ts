import { groupBy, sortBy } from '../../../core/collections.ts';
import type { Fact } from '../../../core/dataset.ts';
import { type Day, daysBetween, eachDay } from '../../../core/day.ts';
import type { Book } from '../book.ts';
import { releaseRequests } from '../optional-datasets.ts';
import { P } from '../parameters.ts';
import type { Vault } from './vault.ts';

export type Request = Fact<typeof releaseRequests>;

/** The release requests that are not carried out, closed or too old, earliest first. */
export function openRequests({ facts, today, parameters }: Book, vault: Vault): Request[] {
  const isRecent = (request: Request): boolean =>
    request.requested_on <= today &&
    daysBetween(request.requested_on, today) <= parameters.integer(P.releaseRequestDays, request).value;
  const recent = sortBy(
    facts.all(releaseRequests).filter(isRecent),
    (row) => row.requested_on,
    (row) => row.id,
  );
  const byItem = groupBy(recent, ({ member, collateral }) => `${member}\n${collateral}`);
  const done = new Set([...byItem.values()].flatMap((requests) => carriedOut(requests, vault, today)));
  return recent.filter((request) => !done.has(request) && !(request.closed_on && request.closed_on <= today));
}

/** A reduction of just what one request asked for carries out that one. Any other could be for each, and ends them all. */
function carriedOut(requests: readonly Request[], vault: Vault, today: Day): Request[] {
  const [first] = requests;
  if (!first) return [];
  const done: Request[] = [];
  for (const day of eachDay({ from: first.requested_on, to: today })) {
    const reduction = vault.reductionOn(first.member, first.collateral, day);
    if (reduction.isZero()) continue;
    const waiting = requests.filter((request) => request.requested_on <= day && !done.includes(request));
    const exact = waiting.find(({ amount, quantity_mwh }) => reduction.eq(amount ?? quantity_mwh ?? 0));
    done.push(...(exact ? [exact] : waiting));
  }
  return done;
}
