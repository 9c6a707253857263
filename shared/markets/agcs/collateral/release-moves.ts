import { horizonOf } from '../../../clearing/commitments/horizon.ts';
import { decideReleases, type Move } from '../../../clearing/releases/decide.ts';
import { retelling } from '../../../clearing/releases/reopening.ts';
import { stockOf } from '../../../clearing/releases/stock.ts';
import { sortBy } from '../../../core/collections.ts';
import { daysBetween } from '../../../core/day.ts';
import { decimal } from '../../../core/money.ts';
import { say } from '../../../wording/draft.ts';
import { releaseRequests } from '../optional-datasets.ts';
import { P } from '../parameters.ts';
import { ALLOWED_BEFORE, isSameRequest, partOf, RELEASE, type Release, releaseId, returnDay } from './release-terms.ts';
import { type Grounds, testRelease } from './release-test.ts';

/** One member's requests, and section 5's test, for the engine that all markets share. */
export function moveReleases(grounds: Grounds, isInDoubt: boolean): Move<Release>[] {
  const { view, cover } = grounds;
  const { today, commitments, facts } = view;
  const { member } = cover.who;
  const days = view.parameters.integer(P.releaseRequestDays, { member }).value;
  const isOld = ({ request }: Release): boolean => daysBetween(request.requested_on, today) > days;
  const returnOn = returnDay(view, member);
  const own = facts.all(releaseRequests).filter((row) => row.member === member && row.requested_on <= today);
  const asked = sortBy(
    own,
    (row) => row.requested_on,
    (row) => row.id,
  ).map((request): Release => ({ request, decision: 'waiting', on: today, returnOn }));
  const carried = asked.flatMap((terms): Release[] => {
    const size = commitments.get(ALLOWED_BEFORE, releaseId(terms.request))?.terms.part;
    return size ? [{ ...terms, decision: 'allowed', allowed: { size, on: today } }] : [];
  });
  const standing = commitments.of(RELEASE).flatMap(({ terms }) => (terms.request.member === member ? terms : []));
  if (standing.length + asked.length === 0) return [];
  const moves = decideReleases<Release>({
    ...{ today, isInDoubt, isSameRequest, horizon: horizonOf(view), nextReturnOn: returnOn },
    isFirstRun: !view.ledger.on,
    standing: [...standing, ...carried],
    requests: asked.map((terms) => {
      const { closed_on: closedOn } = terms.request;
      return { terms, isOld: isOld(terms), isWithdrawn: closedOn !== undefined && closedOn <= today };
    }),
    askingOf({ request }) {
      const part = partOf(request);
      return {
        id: request.id,
        from: request.requested_on,
        item: request.collateral,
        size: part ? decimal(part) : undefined,
      };
    },
    stockOf: (item) => stockOf(view, member, item),
    retelling: ({ request }) => retelling(view, member, request.id, releaseId(request)),
    lapsed: (release) => (isOld(release) ? say('release-undecided', { days }) : undefined),
    test(release, earlier) {
      if (carried.some(({ request }) => request === release.request)) return {};
      const { objection, part, explanation } = testRelease(grounds, release, earlier);
      return { objection, size: part, found: { explanation } };
    },
  });
  const cause = 'It was allowed before the upgrade.';
  return [...carried.map((terms): Move<Release> => ({ terms, event: 'allowed', cause })), ...moves];
}
