import { groupBy, sortBy } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import { type Facts, inForce } from '../../core/facts.ts';
import { accounts, events, members } from '../datasets.ts';

export type Member = Fact<typeof members>;

export interface Account {
  readonly account: string;
  /** Who holds it on the day, after mergers and transfers. */
  readonly member: string;
}

/** Who is a member on a day, and who holds which account. */
export interface Roster {
  /** By id. An absorbed member is no longer here. */
  readonly members: ReadonlyMap<string, Member>;
  /** Opened and not deleted, in order of id. */
  readonly accounts: readonly Account[];
  accountsOf(member: string): readonly Account[];
  /** Undefined if the account is not open on the day. */
  memberOf(account: string): string | undefined;
  /** The accounts that are deleted or whose member has left, each with the member that answers for it. */
  readonly closed: ReadonlyMap<string, { readonly on: Day; readonly holder: Account }>;
  /** Those of them that only an exit has closed. */
  readonly runningOff: ReadonlySet<string>;
  /** The day of each member's exit. It stays among `members`, since it still gets statements and letters. */
  readonly left: ReadonlyMap<string, Day>;
  /** The accounts that open on a later day. */
  readonly unopened: ReadonlyMap<string, { readonly on: Day; readonly holder: Account }>;
  /** The members that an account has passed from, and when. */
  formerHolders(account: string): readonly Handover[];
}

interface Handover extends Account {
  readonly on: Day;
}

// A merger also carries an account that was just transferred, and an exit closes only what is left.
const ORDER_ON_A_DAY = ['deletion', 'transfer', 'merger', 'exit'];

export function rosterOn(facts: Facts, day: Day): Roster {
  const current = inForce(facts.all(members), day, (row) => row.member);
  const holders = new Map(facts.all(accounts).map((row) => [row.account, row.member]));
  const happened = facts.all(events).filter((event) => event.date <= day);
  const successors = new Map<string, string>();
  const deletedOn = new Map<string, Day>();
  const [left, runningOff] = [new Map<string, Day>(), new Set<string>()];
  const handovers: Handover[] = [];
  for (const event of sortBy(happened, (row) => row.date + ORDER_ON_A_DAY.indexOf(row.kind))) {
    const { kind, member = '', account = '', to_member: named = '' } = event;
    // What is given to a member that has been absorbed goes where its other accounts went.
    const receiver = successors.get(named) ?? named;
    const pass = (held: string): void => {
      const giver = holders.get(held);
      if (giver === undefined) return;
      handovers.push({ account: held, member: giver, on: event.date });
      holders.set(held, receiver);
    };
    if (kind === 'deletion' && !deletedOn.has(account)) deletedOn.set(account, event.date);
    if (kind === 'deletion') runningOff.delete(account);
    if (kind === 'exit' && current.has(member) && !left.has(member)) {
      left.set(member, event.date);
      for (const [held, holder] of holders) {
        if (holder !== member || deletedOn.has(held)) continue;
        deletedOn.set(held, event.date);
        runningOff.add(held);
      }
    }
    if (kind === 'transfer' && !deletedOn.has(account)) pass(account);
    if (kind === 'merger') {
      for (const [held, holder] of holders) if (holder === member) pass(held);
      for (const [absorbed, heir] of successors) if (heir === member) successors.set(absorbed, receiver);
      successors.set(member, receiver);
      current.delete(member);
    }
  }
  const opensOn = new Map(
    facts.all(accounts).flatMap(({ account, opened_on: on }) => (on && on > day ? [[account, on] as const] : [])),
  );
  const all = [...holders].map(([account, member]) => ({ account, member }));
  const dated = (days: ReadonlyMap<string, Day>) =>
    new Map(
      all.flatMap((holder) => {
        const on = days.get(holder.account);
        return on ? [[holder.account, { on, holder }] as const] : [];
      }),
    );
  const former = groupBy(handovers, ({ account }) => account);
  return {
    members: new Map(sortBy(current, ([id]) => id)),
    ...listOf(all.filter(({ account }) => !deletedOn.has(account) && !opensOn.has(account))),
    closed: dated(deletedOn),
    runningOff,
    left,
    unopened: dated(opensOn),
    formerHolders: (account) => former.get(account) ?? [],
  };
}

function listOf(list: readonly Account[]): Pick<Roster, 'accounts' | 'accountsOf' | 'memberOf'> {
  const open = sortBy(list, ({ account }) => account);
  const byMember = groupBy(open, ({ member }) => member);
  const holders = new Map(open.map(({ account, member }) => [account, member]));
  return {
    accounts: open,
    accountsOf: (member) => byMember.get(member) ?? [],
    memberOf: (account) => holders.get(account),
  };
}

/** The roster with some deleted accounts back on it, for the rules that must not let them go yet. */
export function keeping(roster: Roster, stays: (account: Account) => boolean): Roster {
  const kept = [...roster.closed.values()].map(({ holder }) => holder).filter(stays);
  if (kept.length === 0) return roster;
  const listed = listOf([...roster.accounts, ...kept]);
  return { ...roster, ...listed, memberOf: (account) => listed.memberOf(account) ?? roster.memberOf(account) };
}

/** Whose an account is, open or not. Undefined if no file declares it. */
export function holderOfAccount(roster: Roster, account: string): Account | undefined {
  const member = roster.memberOf(account);
  return member ? { account, member } : (roster.closed.get(account) ?? roster.unopened.get(account))?.holder;
}
