import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import { UsageError } from '../../core/errors.ts';
import { personOf } from '../../core/person.ts';
import type { Moment } from '../../core/time.ts';
import { type Directory, directoryOf } from './directory.ts';
import { type Derived, listTokens } from './grants.ts';
import { allRecords, blankRecord, type PersonRecord, type Signed } from './people.ts';
import { isAddress, type MemberId, nameOf, personIn } from './subject.ts';
import { type Gate, memberIn, stillGiven, stillHolds } from './warrants.ts';

/** One thing that a person may open. */
export interface Entitlement {
  /** Left out for the risk desk. */
  readonly member?: MemberId;
  /** Left out where the settings or a members file name the address. */
  readonly given?: Derived & Signed;
}

export interface Registered extends Pick<PersonRecord, 'person' | 'ended'> {
  readonly name: string;
  /** Empty once the person's access has ended. */
  readonly entitlements: readonly Entitlement[];
  /** The ids of the tokens that work. */
  readonly tokens: readonly string[];
  readonly signedInAt?: Moment;
}

/** Everybody who has access or has had it. Addresses sign in only where there is a provider. */
export async function readRegister(site: Gate, hasProvider: boolean): Promise<Registered[]> {
  const directories = new Map<string, Directory>();
  for (const market of site.markets) directories.set(market.name, await directoryOf(site.store, market));
  const gate = { ...site, directories };
  const records = new Map((await allRecords(gate.store)).map((record) => [record.person, record]));
  const tokensOf = groupBy(await listTokens(gate.store), ({ subject }) => personIn(subject));
  const listed = groupBy(hasProvider ? listedAddresses(directories, site.operators) : [], ({ address }) => address);
  const register: Registered[] = [];
  for (const person of distinct([...records.keys(), ...tokensOf.keys(), ...listed.keys()])) {
    const record = records.get(person) ?? blankRecord(person);
    const all = tokensOf.get(person) ?? [];
    const tokens = [];
    for (const token of all) if (!token.revokedAt && (await stillHolds(gate, token, record))) tokens.push(token);
    const given = [
      ...(await stillGiven(gate, record)),
      ...tokens.flatMap((one) => (one.only ? [] : { ...one, token: one.id, at: one.issuedAt, by: one.issuedBy })),
    ];
    const entitlements: Entitlement[] = [
      ...given.map((one) => ({ member: memberIn(one), given: one })),
      ...(record.endings === 0 ? (listed.get(person) ?? []).map(({ member }) => ({ member })) : []),
    ];
    const [known] = [...record.given, ...all];
    register.push({
      ...{ person, ended: record.ended, signedInAt: record.signedInAt, tokens: tokens.map(({ id }) => id) },
      name: known && !isAddress(person) ? nameOf(known.subject) : (record.ended?.name ?? person),
      entitlements: [...groupBy(entitlements, ({ member }) => JSON.stringify(member)).values()].flatMap(
        ([one]) => one ?? [],
      ),
    });
  }
  return sortBy(register, ({ person }) => person);
}

function listedAddresses(directories: ReadonlyMap<string, Directory>, operators: readonly string[] = []) {
  const all: { address: string; member?: MemberId }[] = operators.map((one) => ({ address: one.toLowerCase() }));
  for (const [market, { byAddress }] of directories)
    for (const [address, ids] of byAddress) all.push(...ids.map((member) => ({ address, member: { market, member } })));
  return all.filter(({ address }) => address);
}

/** By the name that a list shows. An address that nothing names yet can be shut out too. */
export async function findPerson(gate: Gate, name: string): Promise<Registered> {
  const register = await readRegister(gate, true);
  const found =
    register.find((one) => one.person === name) ??
    register.find((one) => one.name === name) ??
    register.find((one) => one.person === personOf(name));
  if (found) return found;
  if (isAddress(name)) return { person: personOf(name), name, entitlements: [], tokens: [] };
  throw new UsageError(`Nobody called "${name}" has access.`);
}
