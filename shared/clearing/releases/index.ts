import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { decimal, money } from '../../core/money.ts';
import { say } from '../../wording/draft.ts';
import { type Change, change } from '../commitments/commitments.ts';
import { horizonOf } from '../commitments/horizon.ts';
import type { Requirement } from '../cover/requirement.ts';
import { arrearsOf } from '../defaults/arrears.ts';
import { type Findings, someOf } from '../findings.ts';
import type { Context } from '../market.ts';
import { type Account, holderOfAccount } from '../members/roster.ts';
import { concerns, type Gap } from '../missing/gaps.ts';
import { custodyOf } from '../movements/custody.ts';
import { askingOf, RELEASE, type ReleaseTerms, releaseId } from './commitment.ts';
import { decideReleases } from './decide.ts';
import { judge } from './judge.ts';
import { lettersOf } from './letters.ts';
import type { DaysAhead } from './outlook.ts';
import { isLive, isReserved } from './progress.ts';
import { heldNotice, inPlaceOfHeld, retelling } from './reopening.ts';
import { exhibitsOf, letterKeyOf, publish, type Release, toGo, whatOf } from './report.ts';
import { type ReleaseRequest, type ReleaseRules, releases } from './requests.ts';
import { stockOf } from './stock.ts';

/** What a request is judged against. */
export interface Grounds {
  readonly requirements: readonly Requirement[];
  readonly gaps: readonly Gap[];
  readonly ahead: DaysAhead;
}

const termOf = ({ parameters }: Context, rules: ReleaseRules, scope: Account) =>
  parameters.integer(rules.returnDays, scope);

/** Whether a row asks for what its id has been answered for. */
function isSameRequest(row: ReleaseTerms, known: ReleaseTerms): boolean {
  if (known.requestedOn !== row.requestedOn) return false;
  if (known.decision === 'returned' || known.decision === 'history') return true;
  return row.guarantee === known.guarantee && (row.guarantee !== null || row.amount === known.amount);
}

function termsOf(context: Context, row: ReleaseRequest, returnOn: Day): ReleaseTerms {
  const { id, account, requested_on: requestedOn, guarantee = null, file, line } = row;
  const letter = [context.today, addDays(requestedOn, -1)].flatMap(
    (day) => custodyOf(context).leftOn(account, guarantee ?? '', day) ?? [],
  );
  return {
    ...{ id, account, requestedOn, guarantee, source: { file, line }, on: context.today, returnOn },
    ...{ amount: money(row.amount ?? letter[0] ?? 0), decision: 'waiting' },
  };
}

/** A member in arrears gets nothing back, whatever its cover. */
function withheld(context: Context, member: string) {
  const arrears = arrearsOf(context, member);
  return arrears && say(`arrears-${arrears}`);
}

function changesOf(context: Context, rules: ReleaseRules, { requirements, gaps, ahead }: Grounds): Change[] {
  const { facts, today, calendar, commitments, roster, ledger } = context;
  const byAccount = <Row extends { account: string | null }>(rows: readonly Row[]) =>
    groupBy(rows, (row) => row.account);
  const asked = facts.all(releases).filter((row) => row.requested_on <= today);
  const requests = byAccount(
    sortBy(
      asked,
      (row) => row.requested_on,
      (row) => row.id,
    ),
  );
  const standing = byAccount(commitments.of(RELEASE).map(({ terms }) => terms));
  const cover = byAccount(requirements);
  return distinct([...standing.keys(), ...requests.keys()]).flatMap((account) => {
    // An account that no file declares is a gap already.
    const holder = holderOfAccount(roster, account ?? '');
    if (!holder) return [];
    const term = termOf(context, rules, holder);
    const [row] = cover.get(account) ?? [];
    const returnAfter = (day: Day): Day => calendar.addWorkingDays(day, term.value);
    const moves = decideReleases<ReleaseTerms>({
      ...{ today, askingOf, isSameRequest, horizon: horizonOf(context), nextReturnOn: returnAfter(today) },
      isFirstRun: !ledger.on,
      isInDoubt: concerns(gaps, holder),
      standing: standing.get(account) ?? [],
      requests: (requests.get(account) ?? []).map((one) => {
        const terms = termsOf(context, one, returnAfter(one.requested_on));
        return {
          terms,
          isOld: terms.returnOn < today,
          isWithdrawn: one.withdrawn_on !== undefined && one.withdrawn_on <= today,
        };
      }),
      stockOf: (item) => stockOf(context, holder.account, item),
      retelling: (terms) => retelling(context, holder.member, letterKeyOf(terms)),
      test(terms, earlier) {
        // A state of format 1 is opened by repeating its last run in silence, where no letter would tell of a refusal.
        if (!terms.source && ledger.on?.asOf === context.asOf) return {};
        if (!row) return { objection: 'The account is not open' };
        const { test, reason } = judge(terms, earlier, ahead({ ...row, ...holder }, terms.returnOn));
        return {
          objection: reason ?? withheld(context, holder.member),
          size: decimal(terms.amount),
          found: { test },
        };
      },
    });
    return moves.map((move) => {
      const { terms, event, cause } = move;
      const place = terms.source ? ` It was asked for in ${terms.source.file}, line ${terms.source.line}.` : '';
      const letters = lettersOf(move, publish(terms, holder.member, rules.article, term.explanation));
      return change(RELEASE, {
        id: releaseId(terms),
        holder,
        terms,
        event,
        cause: cause + place,
        amount: terms.amount,
        letters: inPlaceOfHeld(move, letters),
      });
    });
  });
}

/** Answers the release requests, and follows each allowed one until it has left. */
export function assessReleases(
  context: Context,
  rules: ReleaseRules,
  grounds: Grounds,
): Findings<{ releases: Release[] }> {
  const { today, roster, facts } = context;
  const changes = context.commitments.asTheyStood ? [] : changesOf(context, rules, grounds);
  const after = context.commitments.after(changes);
  const current = sortBy(
    after.of(RELEASE).filter(({ terms }) => isLive(terms) || terms.on >= today || terms.returnOn >= today),
    ({ terms }) => terms.account,
    ({ terms }) => terms.requestedOn,
    ({ terms }) => terms.id,
  );
  const history = current.flatMap(({ terms }) => (terms.decision === 'history' && terms.source ? terms.id : []));
  const shown = current.flatMap(({ terms, holder }) => {
    const scope = holderOfAccount(roster, terms.account) ?? { account: terms.account, member: holder?.member ?? '' };
    const term = termOf(context, rules, scope).explanation;
    return terms.decision === 'history' ? [] : publish(terms, scope.member, rules.article, term);
  });
  const late = shown.filter(({ returnOn }) => returnOn !== null && returnOn < today);
  // Its id still stands for an earlier request, which must leave or be withdrawn first.
  const blocked = facts.all(releases).filter((row) => {
    const known = after.get(RELEASE, releaseId(row))?.terms;
    return known && isReserved(known) && !isSameRequest(termsOf(context, row, today), known);
  });
  const held = current.flatMap(({ terms }) => (terms.decision === 'waiting' && terms.allowed ? terms : []));
  const old = `Release requests whose return day had passed before the first run are taken as history: ${someOf(history)}. To have one decided, give it a new requested_on.`;
  return {
    changes,
    sections: { releases: shown },
    exhibits: exhibitsOf(shown),
    notices: held.map((one) => heldNotice(releaseId(one), `${one.id} for ${one.account}`, toGo(one))),
    warnings: [
      ...late.map(
        (one) =>
          `Release ${one.id} of ${one.account}, ${whatOf({ ...one, amount: one.amountToReturn ?? one.amount })}, was due on ${one.returnOn}, and the collateral does not show that it has left. It is not free until that is recorded, or the request has a withdrawn_on.`,
      ),
      ...blocked.map(
        ({ file, line, id }) =>
          `${file}, line ${line}: ${id} was allowed on other terms, and has not left. This row waits until it has: give a new request a new id.`,
      ),
      ...(history.length > 0 ? [old] : []),
    ],
  };
}
