import { groupBy, memoize, sortBy } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import type { Facts } from '../../core/facts.ts';
import { decimal, money, sum } from '../../core/money.ts';
import { accounts, members } from '../datasets.ts';
import type { Market } from '../market.ts';
import { assignments, bank, dismisses, house, REPEAT, type Row } from './datasets.ts';
import { isDebit, type Payment, paymentsOf } from './entries.ts';
import { bankFrom, ibansOf } from './house.ts';
import { referenceFor, referencesIn } from './references.ts';
import { areAlike, keepsDirection, undoneBy } from './reversals.ts';
import { DEFAULT_PURPOSE, DEMAND_PURPOSE, type Owned, type Owner } from './rules.ts';

export interface Unmatched extends Payment {
  readonly why: string;
  /** Whether it is in euros on the house's account, so that it can be given to someone. */
  readonly canCount: boolean;
}

export interface Attributed {
  /** Without those that have been reversed, or their reversals. */
  readonly owned: readonly Owned[];
  readonly unmatched: readonly Unmatched[];
  readonly dismissed: readonly Unmatched[];
  /** Holders' payments that have been undone, and their reversals. */
  readonly reversed: readonly Owned[];
  /** Every id under which the files give a payment. */
  readonly ids: ReadonlySet<string>;
}

type Paying = Pick<Market, 'name' | 'payments'>;

export function ownersOf({ payments = {} }: Paying, facts: Facts): Owner[] {
  const ids = [...new Set(facts.all(members).map(({ member }) => member))];
  const holders = payments.perMember ? ids : [...new Set(facts.all(accounts).map(({ account }) => account))];
  return [
    ...['margin', ...(payments.pools ?? [])].flatMap((purpose) => holders.map((id) => ({ purpose, id }))),
    ...(payments.fund ? ids.map((id) => ({ purpose: 'fund', id })) : []),
    ...ids.map((id) => ({ purpose: DEMAND_PURPOSE, id })),
    ...(facts.loaded.get('defaults')?.rows ?? []).map(({ member }) => ({
      purpose: DEFAULT_PURPOSE,
      id: String(member),
    })),
  ];
}

export const names = (text: string, id: string): boolean =>
  text
    .toUpperCase()
    .split(/[\s,;:()"']+/)
    .some((word) => word.replace(/\.$/, '') === id.toUpperCase());

/** Finds the release request that a debit, or its return, names for just that amount. */
function requesterIn(facts: Facts): (payment: Payment) => Owner | undefined {
  const requests = groupBy(facts.loaded.get('releases')?.rows ?? [], ({ amount }) =>
    typeof amount === 'string' ? money(amount) : '',
  );
  return (payment) => {
    const alike = isDebit(payment) === payment.isReversal ? [] : requests.get(payment.amount.replace('-', ''));
    const [request, another] = alike?.filter((row) => names(payment.text, String(row.id))) ?? [];
    return request && !another ? { purpose: 'margin', id: String(request.account ?? request.member) } : undefined;
  };
}

type Assignment = Fact<typeof assignments>;
type Share = Owned | (Unmatched & { readonly isDismissed?: boolean });

/** Finds the operator's word on a payment: the last row for the whole of it, and the parts given since. */
export function assignmentsIn(facts: Facts): (payment: Payment) => { whole?: Assignment; parts: Assignment[] } {
  const byEntry = groupBy(facts.all(assignments).entries(), ([, { entry }]) => entry);
  return ({ id, aliases = [], mayRepeat, isUnstated }) => {
    if (!byEntry.has(id) && !aliases.some((one) => byEntry.has(one))) return { parts: [] };
    const rows = sortBy(
      [id, ...aliases].flatMap((one) => byEntry.get(one) ?? []),
      ([index]) => index,
    ).flatMap(([, row]) => (mayRepeat || isUnstated || row.purpose !== REPEAT ? row : []));
    const last = rows.findLastIndex(({ amount }) => amount === undefined);
    return { whole: rows[last], parts: rows.slice(last + 1) };
  };
}

/** Why an entry can be nobody's, whatever the operator says. */
function barOf({ iban, currency, isUnstated }: Payment, ibans: readonly string[]): string | undefined {
  if (!ibans.includes(iban))
    return `It is on another account, ${iban}, which house has neither as iban nor in other_spellings`;
  if (currency !== 'EUR') return `It is in ${currency}`;
  return isUnstated ? 'The bank has told of it, but no statement in force holds it' : undefined;
}

/** Why an entry waits for the operator, whatever its reference. */
function doubtOf(payment: Payment): string | undefined {
  // Where it cannot be known, the holder has the less: such a credit waits, and such a debit counts.
  if (payment.mayRepeat && !isDebit(payment))
    return `Until the day's statement shows otherwise, it may be entry ${payment.mayRepeat} notified again`;
  if (payment.datedOn)
    return `It is dated ${payment.datedOn}, before bank_from, but may be missing from the opening balance`;
  return payment.isBatch ? 'It is a batch that the bank has not split' : undefined;
}

/** Gives a payment, or a part of one, to its owner or to nobody. */
function placer(market: Paying, facts: Facts): (booked: Payment, assignment?: Assignment) => Share {
  const owners = new Map(ownersOf(market, facts).map((owner) => [referenceFor(market.name, owner), owner]));
  const [ibans, requester] = [ibansOf(facts), requesterIn(facts)];
  // A member's bank repeats its text with each payment.
  const quoted = new Map<string, string[]>();
  const quotedIn = (text: string): string[] => quoted.get(text) ?? quoted.set(text, referencesIn(text)).get(text) ?? [];
  return (booked, assignment) => {
    const payment = assignment?.towards
      ? { ...booked, text: `${booked.text}\n${assignment.towards}`.trimStart() }
      : booked;
    const bar = barOf(payment, ibans);
    const isDismissed = dismisses(assignment?.purpose);
    const leave = (why: string): Share => ({ ...payment, why, canCount: !bar, isDismissed });
    const why = bar ?? (isDismissed ? 'The operator has dismissed it' : !assignment && doubtOf(payment));
    if (why) return leave(why);
    const [reference, second] = assignment
      ? [referenceFor(market.name, { purpose: assignment.purpose, id: assignment.account ?? assignment.member ?? '' })]
      : quotedIn(payment.text);
    if (second) return leave('It has more than one reference');
    const owner = reference ? owners.get(reference) : requester(payment);
    if (!owner) return leave(reference ? 'No member of this market has its reference' : 'It has no reference');
    const objection =
      owner.purpose === 'fund' &&
      !payment.isReversal &&
      market.payments?.fund?.objection?.(facts, { ...payment, owner });
    return objection ? leave(objection) : { owner, ...payment };
  };
}

const nobodys = (payment: Payment, why: string): Share[] => [{ ...payment, why, canCount: true }];

/** What the parts leave goes where the whole would have gone. */
function divided(
  payment: Payment,
  parts: readonly Assignment[],
  place: (part: Payment, row?: Assignment) => Share,
): Share[] {
  if (parts.length === 0) return [place(payment)];
  const { id, amount: whole } = payment;
  const rest = decimal(whole)
    .abs()
    .minus(sum(parts.map(({ amount = '0' }) => amount)));
  if (rest.lt(0)) return nobodys(payment, 'Its parts in assignments come to more than its amount');
  const part = (size: string, suffix = '') => ({
    ...{ ...payment, id: id + suffix, entry: id, whole },
    amount: money(decimal(whole).isNeg() ? decimal(size).neg() : size),
  });
  return [
    ...parts.map((row, index) => place(part(row.amount ?? '0', `-part-${index + 1}`), row)),
    ...(rest.isZero() ? [] : [place(part(money(rest)))]),
  ];
}

const isWaiting = ({ payment, owners }: { payment: Payment; owners: readonly Owner[] }): boolean =>
  payment.mayRepeat !== undefined && owners.length === 0;

const ownedOf = (shares: readonly Share[]): Owned[] => shares.filter((share) => 'owner' in share);

interface Placed {
  readonly payment: Payment;
  readonly shares: readonly Share[];
  readonly owners: readonly Owner[];
}

/** What a reversal undoes, or why it must wait for the operator. Undefined if it stands as any other entry. */
function outcomeOf(placed: Placed, isAssigned: boolean, earlier: readonly Placed[]): Placed | string | undefined {
  const alike = undoneBy(placed, isAssigned, earlier);
  const candidates = alike.every(isWaiting) ? alike : alike.filter((one) => !isWaiting(one));
  if (candidates.length > 0)
    return isAssigned || areAlike(candidates) ? candidates.at(-1) : 'It could undo the payments of several holders';
  if (isAssigned || placed.owners.length === 0) return undefined;
  if (!isDebit(placed.payment)) return 'It is a reversal or a return, but of no debit that has counted';
  return keepsDirection(placed, earlier)
    ? 'It is a reversal, but in the direction of the debit that it names'
    : undefined;
}

function attributed(market: Paying, facts: Facts): Attributed {
  const from = bankFrom(facts);
  const payments = from ? paymentsOf(facts).filter(({ bookedOn }) => bookedOn >= from) : [];
  if (payments.length === 0) return { owned: [], unmatched: [], dismissed: [], reversed: [], ids: new Set() };
  const [place, assigned] = [placer(market, facts), assignmentsIn(facts)];
  const sizeOf = ({ amount }: Payment): string => amount.replace('-', '');
  // Only entries of an amount that is ever reversed need be looked up again.
  const bySize = new Map(payments.filter((one) => one.isReversal).map((one) => [sizeOf(one), [] as Placed[]]));
  const standing = new Set<Placed>();
  const reversed: Owned[] = [];
  const ids = new Set<string>();
  for (const payment of payments) {
    const { whole, parts } = assigned(payment);
    const shares = divided(payment, parts, (part, row = whole) => place(part, row));
    const placed = { payment, shares, owners: ownedOf(shares).map(({ owner }) => owner) };
    const isDismissed = dismisses(whole?.purpose);
    const earlier = payment.isUnstated ? undefined : bySize.get(sizeOf(payment));
    const undoes = earlier && payment.isReversal && !isWaiting(placed) && parts.length === 0 && !isDismissed;
    const outcome = undoes ? outcomeOf(placed, whole !== undefined, earlier) : undefined;
    if (typeof outcome === 'object') {
      standing.delete(outcome);
      earlier?.splice(earlier.indexOf(outcome), 1);
      for (const share of ownedOf(outcome.shares))
        reversed.push(share, { ...payment, owner: share.owner, amount: money(decimal(share.amount).neg()) });
    } else {
      const stands = outcome ? { payment, owners: [], shares: nobodys(payment, outcome) } : placed;
      standing.add(stands);
      earlier?.push(stands);
    }
    // What a run has counted and its statement lacks has gone, until the operator says that it was never booked.
    if (payment.isUnstated && !isDismissed) continue;
    ids.add(payment.id).add(payment.partOf ?? payment.id);
    for (const alias of payment.aliases ?? []) ids.add(alias);
  }
  const shares = [...standing].flatMap((one) => one.shares);
  const left = shares.filter((share) => 'why' in share);
  return {
    ...{ owned: ownedOf(shares), reversed, ids },
    unmatched: left.filter(({ isDismissed }) => !isDismissed),
    dismissed: left.filter(({ isDismissed }) => isDismissed),
  };
}

/** A run asks many times, with facts that differ only in what is not read here. */
const latest = memoize((_: readonly Row[]): { read?: readonly unknown[]; result?: Attributed } => ({}));

/** Whose each payment from `bank_from` is. Only a reference or the operator says so: nobody is ever assumed. */
export function attribute(market: Paying, facts: Facts): Attributed {
  const datasets = [
    house,
    assignments,
    members,
    accounts,
    { name: 'releases' },
    { name: 'defaults' },
    ...(market.payments?.fund?.reads ?? []),
  ];
  const read = [market.name, market.payments, ...datasets.map(({ name }) => facts.loaded.get(name)?.rows)];
  const known = latest(facts.all(bank));
  if (!known.result || read.some((one, at) => one !== known.read?.[at])) known.result = attributed(market, facts);
  known.read = read;
  return known.result;
}
