import type { Dataset } from '../../core/dataset.ts';
import { type AnyFact, Facts, type Loaded } from '../../core/facts.ts';
import type { Kind } from '../commitments/commitments.ts';
import type { Ledger } from '../commitments/ledger.ts';
import { accounts, collateral, events, parameterRows } from '../datasets.ts';
import type { Context } from '../market.ts';

/** How one member's figures can rest on the rows of another, beyond mergers and transfers. */
export interface Crossings {
  /** Whether a guarantee counts depends on its issuer's others. */
  readonly hasIssuerLimit?: true;
  /** These are read whole, whomever they name. */
  readonly datasets?: readonly Dataset[];
  readonly commitments?: readonly Kind<unknown>[];
  /** Whether only the whole market will do on a day. Its context has no rows that are stored by day. */
  needsEveryone?(context: Context): boolean;
}

/** The part of a market from which one member's figures come out as they do from the whole. */
export interface Share {
  /** Those that it holds on any day. */
  readonly accounts: ReadonlySet<string>;
  /** The accounts and members whose rows are read. */
  readonly read: Names;
  /** The datasets that are not stored by day, and the whole market's index of the others. */
  readonly facts: Facts;
  ledgerOf(whole: Ledger): Ledger;
}

interface Names {
  readonly accounts: ReadonlySet<unknown>;
  readonly members: ReadonlySet<unknown>;
}

type Named = { readonly account?: unknown; readonly member?: unknown };

/** A row that names nobody is everyone's. */
export const isAmong = ({ accounts, members }: Names, { account, member }: Named | AnyFact): boolean =>
  account ? accounts.has(account) : !member || members.has(member);

export function shareOf(whole: Facts, member: string | readonly string[], crossings: Crossings = {}): Share {
  const members = [member].flat();
  const own = accountsEverOf(whole, members);
  const letters = crossings.hasIssuerLimit ? lettersBeside(whole, own) : new Set<string>();
  const beside = new Set(whole.all(collateral).flatMap(({ id, account }) => (letters.has(id) ? account : [])));
  const happenings = whole.all(events);
  // A deleted account's guarantees take up the limit for as long as it has a call or debts.
  const closed = happenings.flatMap(({ kind, account = '', member = '' }) =>
    kind === 'deletion' ? account : kind === 'exit' ? [...accountsEverOf(whole, [member])] : [],
  );
  const deleted = closed.filter((account) => beside.has(account));
  const holdersOf = (ids: ReadonlySet<string>): Names => ({
    accounts: ids,
    members: new Set([
      ...members,
      ...whole.all(accounts).flatMap((row) => (ids.has(row.account) ? row.member : [])),
      ...happenings.flatMap(({ to_member }) => to_member ?? []),
    ]),
  });
  const [read, known] = [holdersOf(new Set([...own, ...deleted])), holdersOf(new Set([...own, ...beside]))];
  const kept = [events, ...(crossings.datasets ?? [])].map(({ name }) => name);
  const isKept = (dataset: string, row: AnyFact): boolean =>
    dataset === accounts.name || dataset === parameterRows.name
      ? isAmong(known, row)
      : kept.includes(dataset) || isAmong(read, row) || (dataset === collateral.name && letters.has(String(row.id)));
  const narrowed = [...whole.loaded].map(([name, loaded]): [string, Loaded] => [
    name,
    { ...loaded, rows: loaded.rows.filter((row) => isKept(name, row)) },
  ]);
  return {
    accounts: own,
    read,
    facts: new Facts(new Map(narrowed)),
    ledgerOf: (ledger) => ({
      ...ledger,
      journals: ledger.journals.filter(({ call }) => isAmong(read, call)),
      commitments: ledger.commitments.filter(
        ({ kind, holder }) => isAmong(read, holder ?? {}) || crossings.commitments?.some(({ name }) => name === kind),
      ),
    }),
  };
}

/** With those of every member that they absorb, whenever that is. */
function accountsEverOf(facts: Facts, own: readonly string[]): Set<string> {
  const [members, held] = [new Set(own), new Set<string>()];
  for (const receiver of members) {
    for (const event of facts.all(events).filter(({ to_member }) => to_member === receiver)) {
      if (event.kind === 'merger' && event.member) members.add(event.member);
      if (event.kind === 'transfer' && event.account) held.add(event.account);
    }
  }
  for (const row of facts.all(accounts)) if (members.has(row.member)) held.add(row.account);
  return held;
}

/** The ids of all letters by the banks that stand behind these accounts. */
function lettersBeside(facts: Facts, own: ReadonlySet<string>): Set<string> {
  const rows = facts.all(collateral).filter(({ kind }) => kind === 'guarantee');
  const issuers = new Set(rows.flatMap(({ account, issuer }) => (own.has(account) ? [issuer] : [])));
  return new Set(rows.flatMap(({ id, issuer }) => (issuers.has(issuer) ? id : [])));
}
