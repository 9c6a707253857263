import type { Market } from '../../clearing/market.ts';
import type { Store } from '../../storage/ports.ts';
import { isSameFirm } from '../ingest/departures.ts';
import { type Directory, directoryOf } from './directory.ts';
import { type PersonRecord, recordOf, type Warrant } from './people.ts';
import { type MemberId, personIn, type Subject } from './subject.ts';

/** What decides who gets in. */
export interface Gate {
  readonly store: Store;
  readonly markets: readonly Market[];
  /** The addresses that the settings name as operators. */
  readonly operators?: readonly string[];
  /** By market, where many warrants are tested at once. */
  readonly directories?: ReadonlyMap<string, Directory>;
}

/** What a person may open. */
export interface Rights {
  readonly isOperator: boolean;
  readonly members: readonly MemberId[];
}

async function directoryIn({ store, markets, directories }: Gate, name: string) {
  const market = markets.find((one) => one.name === name);
  return directories?.get(name) ?? (market && directoryOf(store, market));
}

export const memberIn = ({ subject, only }: Warrant): MemberId | undefined =>
  only ?? ('member' in subject ? { market: subject.market, member: subject.member } : undefined);

export const isSameMember = (a: MemberId | undefined, b: MemberId | undefined): boolean =>
  a?.market === b?.market && a?.member === b?.member;

/** A warrant as it would be given now. */
export async function warrantFor(
  gate: Gate,
  subject: Subject,
  only?: MemberId,
  known?: PersonRecord,
): Promise<Warrant> {
  const { endings } = known ?? (await recordOf(gate.store, personIn(subject)));
  const id = memberIn({ subject, only });
  const directory = id && (await directoryIn(gate, id.market));
  const departures = id && directory?.departuresOf(id.member, 'email' in subject ? subject.email : undefined);
  return { subject, only, term: endings + (departures ?? 0), firm: id && directory?.firmOf(id.member) };
}

export async function stillHolds(gate: Gate, warrant: Warrant, record: PersonRecord): Promise<boolean> {
  const now = await warrantFor(gate, warrant.subject, warrant.only, record);
  if (now.term !== (warrant.term ?? 0)) return false;
  return !memberIn(warrant) || (now.firm !== undefined && isSameFirm(warrant.firm ?? now.firm, now.firm));
}

/** What was given on the desk, and has not ended since. */
export async function stillGiven(gate: Gate, record: PersonRecord): Promise<PersonRecord['given']> {
  const holds = await Promise.all(record.given.map((one) => stillHolds(gate, one, record)));
  return record.given.filter((_, index) => holds[index]);
}

/** What the settings and the members files open to an address. Once its access has been ended, they open nothing. */
export async function listedRights(gate: Gate, { person, endings }: PersonRecord): Promise<Rights> {
  if (endings > 0) return { isOperator: false, members: [] };
  const members: MemberId[] = [];
  for (const market of gate.markets) {
    const ids = (await directoryOf(gate.store, market)).byAddress.get(person) ?? [];
    members.push(...ids.map((member) => ({ market: market.name, member })));
  }
  return { isOperator: gate.operators?.some((address) => address.toLowerCase() === person) ?? false, members };
}

/** Undefined where the warrant no longer opens anything. */
export async function rightsUnder(gate: Gate, warrant: Warrant): Promise<Rights | undefined> {
  const { subject, only } = warrant;
  const record = await recordOf(gate.store, personIn(subject));
  if (!(await stillHolds(gate, warrant, record))) return undefined;
  const listed = 'email' in subject ? await listedRights(gate, record) : undefined;
  const own: readonly Warrant[] = listed ? await stillGiven(gate, record) : [{ subject }];
  const members = [...(listed?.members ?? []), ...own.flatMap((one) => memberIn(one) ?? [])].filter(
    (id, index, all) => (!only || isSameMember(id, only)) && all.findIndex((one) => isSameMember(one, id)) === index,
  );
  const isOperator = !only && (listed?.isOperator || own.some((one) => 'operator' in one.subject));
  return isOperator || members.length > 0 ? { isOperator, members } : undefined;
}
