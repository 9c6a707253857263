import { randomBytes } from 'node:crypto';
import { sha256 } from '../../core/digest.ts';
import { utcInstant } from '../../core/time.ts';
import type { Key, Store } from '../../storage/ports.ts';
import { queryAll } from '../../storage/queries.ts';
import { decodeRecord, getRecord, putRecord } from '../../storage/records.ts';
import { allRecords, changeRecord, type Warrant } from './people.ts';
import { ACCESS, nameOf } from './subject.ts';

// Tokens, sign-in links and sessions. Only the hash of a secret is stored, so the state gives nobody a way in.

/** A warrant, and the token that it came from. It ends with that token. */
export interface Derived extends Warrant {
  readonly token?: string;
}

export interface Token extends Derived {
  readonly id: string;
  readonly hash: string;
  readonly issuedAt: string;
  readonly issuedBy: string;
  readonly revokedAt?: string;
  readonly revokedBy?: string;
}

/** A link or a session. */
export interface Pass extends Derived {
  readonly expiresAt: number;
  /** Set on a session that lasts for as long as it is used. */
  readonly isKept?: true;
}

type Records = Pick<Store, 'table' | 'clock'>;

const TOKENS = `${ACCESS}tokens`;
const ID_LENGTH = 12;
const HOUR_MS = 3_600_000;
const LINK_MS = 24 * HOUR_MS;
export const SESSION_MS = 8 * HOUR_MS;
export const KEPT_DAYS = 30;
export const KEPT_MS = KEPT_DAYS * 24 * HOUR_MS;

export const newSecret = (): string => randomBytes(32).toString('base64url');
const passKey = (kind: 'links' | 'sessions', secret: string): Key => ({ pk: ACCESS + kind, sk: sha256(secret) });
const derived = ({ subject, only, term, firm, token }: Derived): Derived => ({ subject, only, term, firm, token });

export async function issueToken({ table, clock }: Store, warrant: Derived, by: string) {
  const secret = `blt_${newSecret()}`;
  const hash = sha256(secret);
  const id = hash.slice(0, ID_LENGTH);
  const data: Token = { ...derived(warrant), id, hash, issuedAt: utcInstant(clock.now()), issuedBy: by };
  if (!(await putRecord(table, { pk: TOKENS, sk: id }, { revision: 1, data })))
    throw new Error('Two tokens share an id');
  return { id, secret };
}

async function liveToken(store: Store, id: string): Promise<Token | undefined> {
  const token = (await getRecord<Token>(store.table, { pk: TOKENS, sk: id }))?.data;
  return token?.revokedAt || (token?.token && !(await liveToken(store, token.token))) ? undefined : token;
}

export async function tokenOf(store: Store, secret: string): Promise<Token | undefined> {
  const hash = sha256(secret);
  const token = await liveToken(store, hash.slice(0, ID_LENGTH));
  return token?.hash === hash ? token : undefined;
}

export async function revokeToken({ table, clock }: Records, id: string, by: string): Promise<boolean> {
  const key = { pk: TOKENS, sk: id };
  const stored = await getRecord<Token>(table, key);
  if (!stored || stored.data.revokedAt) return Boolean(stored);
  const data = { ...stored.data, revokedAt: utcInstant(clock.now()), revokedBy: by };
  await putRecord(table, key, { revision: stored.revision + 1, data });
  return true;
}

export const listTokens = async ({ table }: Records): Promise<Token[]> =>
  (await queryAll(table, { pk: TOKENS })).map(({ body }) => decodeRecord<Token>(body));

/** Leaves nobody a way in. Tokens stay on the list, which says who needs a new one. */
export async function endAllGrants(store: Records, by: string): Promise<void> {
  const { table } = store;
  await Promise.all((await listTokens(store)).map(({ id }) => revokeToken(store, id, by)));
  for (const { person } of await allRecords(store)) await changeRecord(store, person, () => ({ given: [] }));
  for (const kind of ['links', 'sessions'])
    await Promise.all((await queryAll(table, { pk: ACCESS + kind })).map(({ pk, sk }) => table.delete({ pk, sk })));
}

export const describeToken = ({ id, subject, issuedAt, issuedBy, revokedAt, revokedBy }: Token) => ({
  ...{ id, for: nameOf(subject), issuedAt, issuedBy },
  revokedAt: revokedAt ?? null,
  revokedBy: revokedBy ?? null,
});

const NEIGHBOURS = 10;

/** Keys are hashes, so each new pass clears another stretch of its kind, at a cost that does not grow. */
async function removeExpiredNear({ table, clock }: Store, { pk, sk: after }: Key): Promise<void> {
  for (const descending of [false, true]) {
    for (const { sk, body } of await queryAll(table, { pk, after, descending, limit: NEIGHBOURS }))
      if (decodeRecord<Pass>(body).expiresAt <= clock.now()) await table.delete({ pk, sk });
  }
}

async function issuePass(store: Store, kind: 'links' | 'sessions', warrant: Derived, lastsMs: number): Promise<string> {
  const { table, clock } = store;
  const secret = newSecret();
  await removeExpiredNear(store, passKey(kind, secret));
  const data: Pass = {
    ...derived(warrant),
    expiresAt: clock.now() + lastsMs,
    isKept: lastsMs === KEPT_MS || undefined,
  };
  await putRecord(table, passKey(kind, secret), { revision: 1, data });
  return secret;
}

const isGood = async (store: Store, pass: Pass): Promise<boolean> =>
  store.clock.now() < pass.expiresAt && (!pass.token || Boolean(await liveToken(store, pass.token)));

export const issueLink = (store: Store, warrant: Derived) => issuePass(store, 'links', warrant, LINK_MS);
export const openSession = (store: Store, warrant: Derived, lastsMs = SESSION_MS) =>
  issuePass(store, 'sessions', warrant, lastsMs);
export const closeSession = ({ table }: Store, secret: string): Promise<void> =>
  table.delete(passKey('sessions', secret));

/** Looking does not use a link up. */
export async function linkOf(store: Store, secret: string): Promise<Pass | undefined> {
  const stored = await getRecord<Pass>(store.table, passKey('links', secret));
  return stored?.revision === 1 && (await isGood(store, stored.data)) ? stored.data : undefined;
}

/** Of two who use a link at once, one gets in. */
export const useLink = ({ table, clock }: Store, secret: string, pass: Pass): Promise<boolean> =>
  putRecord(table, passKey('links', secret), { revision: 2, data: { ...pass, usedBy: clock.nonce() } });

/** Whether a kept session is back after as long as an ordinary one lasts. It then starts afresh. */
export async function renewSession({ table, clock }: Store, secret: string, pass: Pass): Promise<boolean> {
  const expiresAt = clock.now() + KEPT_MS;
  if (!pass.isKept || expiresAt - pass.expiresAt < SESSION_MS) return false;
  const key = passKey('sessions', secret);
  const stored = await getRecord<Pass>(table, key);
  if (stored?.data.expiresAt !== pass.expiresAt) return false;
  return putRecord(table, key, { revision: stored.revision + 1, data: { ...pass, expiresAt, nonce: clock.nonce() } });
}

export async function sessionOf(store: Store, secret: string): Promise<Pass | undefined> {
  const pass = (await getRecord<Pass>(store.table, passKey('sessions', secret)))?.data;
  return pass && (await isGood(store, pass)) ? pass : undefined;
}

export const DEFAULT_PORT = 8330;
const ORIGIN: Key = { pk: `${ACCESS}site`, sk: 'origin' };

/** Where the login area was last served, so that a link can be made by another process. */
export const servedOrigin = async ({ table }: Store): Promise<string | undefined> =>
  (await getRecord<string>(table, ORIGIN))?.data;

export const originOf = async (store: Store): Promise<string> =>
  (await servedOrigin(store)) ?? `http://127.0.0.1:${DEFAULT_PORT}`;

export async function rememberOrigin({ table }: Store, origin: string): Promise<void> {
  const stored = await getRecord<string>(table, ORIGIN);
  if (stored?.data !== origin) await putRecord(table, ORIGIN, { revision: (stored?.revision ?? 0) + 1, data: origin });
}
