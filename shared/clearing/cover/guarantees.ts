import { groupBy, memoize } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import { type Explained, type Explanation, figure, finding, sourcesOf } from '../../core/explanation.ts';
import { inForce } from '../../core/facts.ts';
import { type Decimal, decimal, sum, ZERO } from '../../core/money.ts';
import type { Parameter } from '../../core/parameters.ts';
import { Parameters, parameterType } from '../../core/parameters.ts';
import { issuers, parameterRows } from '../datasets.ts';
import { collateralLeft, withDraws } from '../defaults/collateral-left.ts';
import type { Context } from '../market.ts';
import { onDeposit, whyUnregistered } from './holdings.ts';
import { type Allocation, allocationsOn, fitAfresh, type Item, isAccepted, totalOf } from './letters.ts';
import type { Holding } from './requirement.ts';

export type Issuer = Fact<typeof issuers>;

export interface IssuerStanding {
  /** Left out where the issuer's guarantees are not accepted at all. */
  readonly limit?: Explained<Decimal>;
  /** The rating, supervision or size that decides it. */
  readonly explanation: Explanation;
  /** Set where the operator's row does not say enough to decide. */
  readonly lacks?: string;
}

export interface GuaranteeRules {
  readonly cutOffDays: Parameter;
  /** Whether a letter above the issuer limit can be approved. If so it is tested once, at its deposit; if not, each day. */
  readonly allowsApproval: boolean;
  standing(context: Context, issuer: Issuer): IssuerStanding;
}

export const cutOffParameter = (article: string, values: Parameter['values']): Parameter => ({
  name: 'guaranteeCutOffDays',
  label: 'Working days before its expiry on which a guarantee last counts',
  type: parameterType.count(0, 60),
  article,
  values,
});

export interface IssuerUse {
  readonly issuer: string;
  readonly standing: IssuerStanding;
  /** Each guarantee that is within its term, in the order in which it was set against the limit. */
  readonly guarantees: { readonly account: string; readonly holding: Holding }[];
  readonly used: Decimal;
}

export interface Valuation {
  readonly holdings: ReadonlyMap<string, readonly Holding[]>;
  readonly issuers: readonly IssuerUse[];
}

const UNLISTED: IssuerStanding = {
  explanation: finding('Issuer', 'not on the list of issuers'),
  lacks: 'is in no issuers file',
};

/** Values on the run's date what is on deposit on `heldOn`. The issuer limit is shared by all accounts. */
export function valueCollateral(context: Context, rules: GuaranteeRules, heldOn = context.today): Valuation {
  const { facts, roster, date } = context;
  const listed = inForce(facts.all(issuers), date, (row) => row.issuer);
  const held = onDeposit(collateralLeft(context), heldOn).filter(({ account }) => roster.memberOf(account));
  const inTerm = held.filter((item) => item.kind === 'guarantee' && date <= termOf(context, rules, item).value);
  const valued = new Map<Item, Holding>();
  const uses = [...groupBy(inTerm, ({ issuer = '' }) => issuer)].map(([issuer, items]): IssuerUse => {
    const row = listed.get(issuer);
    const standing = row ? rules.standing(context, row) : UNLISTED;
    const parts = row && standing.limit ? againstLimit(context, rules, row, standing.limit.value, items, heldOn) : [];
    const partsOf = groupBy(parts, keyOf);
    const guarantees = items.map((item) => {
      const holding = withinTerm(context, rules, item, standing, partsOf.get(keyOf(item)) ?? []);
      valued.set(item, holding);
      return { account: item.account, holding };
    });
    return { issuer, standing, guarantees, used: sum(guarantees.map(({ holding }) => holding.value)) };
  });
  const holdings = new Map(roster.accounts.map(({ account }): [string, Holding[]] => [account, []]));
  for (const item of held) {
    const holding = item.kind === 'cash' ? cash(item) : (valued.get(item) ?? lapsed(context, rules, item));
    holdings.get(item.account)?.push(withDraws(holding, item));
  }
  return { holdings, issuers: uses };
}

const keyOf = ({ id, account }: Pick<Item, 'id' | 'account'>): string => `${id}\n${account}`;

/** Each issuer's letters, with all rows of their ids, whichever issuer those name. */
const byIssuer = memoize((rows: readonly Item[]): Map<string, Item[]> => {
  const letters = new Map<string, Item[]>();
  const named = groupBy(
    rows.filter(({ issuer }) => issuer),
    ({ id }) => id,
  );
  for (const row of rows)
    for (const name of new Set(named.get(row.id)?.map(({ issuer = '' }) => issuer)))
      letters
        .set(name, letters.get(name) ?? [])
        .get(name)
        ?.push(row);
  return letters;
});

function againstLimit(
  context: Context,
  rules: GuaranteeRules,
  issuer: Issuer,
  limit: Decimal,
  inTerm: readonly Item[],
  heldOn: Day,
): Allocation[] {
  const { facts, roster } = context;
  const rows = byIssuer(collateralLeft(context)).get(issuer.issuer) ?? [];
  const limitOn = (date: Day): Decimal => {
    const parameters = new Parameters(facts.all(parameterRows), date);
    return rules.standing({ ...context, date, parameters }, issuer).limit?.value ?? limit;
  };
  const parts = allocationsOn(issuer.issuer, rows, heldOn, {
    limitOn: rules.allowsApproval ? limitOn : undefined,
    lastDay: memoize((item: Item) => termOf(context, rules, item).value),
    closedOn: (account) => (roster.memberOf(account) ? undefined : roster.closed.get(account)?.on),
  });
  const counting = new Set(inTerm.map(keyOf));
  const current = parts.filter((part) => counting.has(keyOf(part)));
  return rules.allowsApproval ? current : fitAfresh(current, limit);
}

function cash(item: Item): Holding {
  const face = decimal(item.amount);
  const explanation = figure(`Cash ${item.id}`, face, 'EUR', { sources: sourcesOf([item]) });
  return { id: item.id, kind: 'cash', face, value: face, asCash: true, explanation };
}

/** The last day on which a guarantee counts. */
function termOf(context: Context, rules: GuaranteeRules, item: Item): Explained<Day> {
  const { account, expires_on: expiry = context.date } = item;
  const cutOff = context.parameters.integer(rules.cutOffDays, { member: context.roster.memberOf(account), account });
  const value = context.calendar.addWorkingDays(expiry, -cutOff.value);
  const note = `It expires on ${expiry}`;
  return { value, explanation: finding('Counts up to and including', value, { note, parts: [cutOff.explanation] }) };
}

function guarantee(item: Item, term: Explained<Day>, value: Decimal, note?: string, grounds: Explanation[] = []) {
  const { id, issuer = '' } = item;
  const face = decimal(item.amount);
  return {
    ...{ id, kind: 'guarantee', issuer, face, asCash: false, value },
    lastDay: value.gt(0) ? term.value : undefined,
    explanation: figure(`Guarantee ${id} by ${issuer}`, value, 'EUR', {
      note,
      sources: sourcesOf([item]),
      parts: [...(value.eq(face) ? [] : [figure('Face value', face, 'EUR')]), term.explanation, ...grounds],
    }),
  } satisfies Holding;
}

function withinTerm(context: Context, rules: GuaranteeRules, item: Item, issuer: IssuerStanding, parts: Allocation[]) {
  const term = termOf(context, rules, item);
  const unregistered = whyUnregistered(item);
  if (unregistered) return guarantee(item, term, ZERO, unregistered);
  if (!issuer.limit) return guarantee(item, term, ZERO, 'Its issuer is not accepted', [issuer.explanation]);
  const value = totalOf(parts.filter(isAccepted));
  const above = parts.find((part) => !isAccepted(part));
  const what = value.isZero() ? 'It' : `Its increase of ${above?.depositedOn}`;
  const excess = rules.allowsApproval
    ? `${what} took the issuer's guarantees, over all accounts, above their limit when it was deposited, and has not been approved`
    : `${what} would take the issuer's guarantees, over all accounts, above their limit`;
  const approval = parts.some(({ standing }) => standing === 'approved')
    ? "Accepted above the issuer's limit by decision of the clearing house"
    : undefined;
  return guarantee(item, term, value, above ? excess : approval, [issuer.explanation, issuer.limit.explanation]);
}

function lapsed(context: Context, rules: GuaranteeRules, item: Item): Holding {
  const term = termOf(context, rules, item);
  const note = whyUnregistered(item) ?? `It counted until ${term.value}. Its day of expiry is ${item.expires_on}`;
  return guarantee(item, term, ZERO, note);
}
