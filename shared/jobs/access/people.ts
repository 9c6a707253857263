import { sha256 } from '../../core/digest.ts';
import type { Moment } from '../../core/time.ts';
import type { Key, Store } from '../../storage/ports.ts';
import { queryAll, untilSettled } from '../../storage/queries.ts';
import { decodeRecord, getRecord, putRecord } from '../../storage/records.ts';
import type { Firm } from '../ingest/departures.ts';
import { ACCESS, type MemberId, type Subject } from './subject.ts';

/** What a link, a session or a token rests on. It is tested with every request. */
export interface Warrant {
  readonly subject: Subject;
  /** Set where it is good for one membership of a person who has more. */
  readonly only?: MemberId;
  /** How often this access had ended before it was given. That count only rises, so an ending is for good. */
  readonly term?: number;
  /** The member that it opens, as it then was. */
  readonly firm?: Firm;
}

export interface Signed {
  readonly at: Moment;
  readonly by: string;
}

/** What is kept of one person. */
export interface PersonRecord {
  /** From `personIn`. */
  readonly person: string;
  /** What was given on the desk. Tokens have their own list. */
  readonly given: readonly (Warrant & Signed)[];
  readonly endings: number;
  readonly ended?: Signed & { readonly name: string };
  readonly signedInAt?: Moment;
}

type Records = Pick<Store, 'table' | 'clock'>;

export const PEOPLE = `${ACCESS}people`;

const keyOf = (person: string): Key => ({ pk: PEOPLE, sk: sha256(person) });
export const blankRecord = (person: string): PersonRecord => ({ person, given: [], endings: 0 });

export const recordOf = async ({ table }: Records, person: string): Promise<PersonRecord> =>
  (await getRecord<PersonRecord>(table, keyOf(person)))?.data ?? blankRecord(person);

export const allRecords = async ({ table }: Records): Promise<PersonRecord[]> =>
  (await queryAll(table, { pk: PEOPLE })).map(({ body }) => decodeRecord<PersonRecord>(body));

export function changeRecord(
  { table, clock }: Records,
  person: string,
  change: (record: PersonRecord) => Partial<PersonRecord>,
): Promise<void> {
  return untilSettled(clock, 'record access', async () => {
    const { revision = 0, data = blankRecord(person) } = (await getRecord<PersonRecord>(table, keyOf(person))) ?? {};
    const next = { revision: revision + 1, data: { ...data, ...change(data) } };
    return (await putRecord(table, keyOf(person), next)) ? { value: undefined } : undefined;
  });
}
