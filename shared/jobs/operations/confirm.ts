import { fingerprint } from '../../core/digest.ts';
import { UsageError } from '../../core/errors.ts';
import type { Store, Table } from '../../storage/ports.ts';
import { type BlobKey, getBlob, getRecord, putBlob, putRecord } from '../../storage/records.ts';
import { trialStore } from '../../storage/trial-store.ts';
import { catalogHead } from '../ingest/catalog.ts';
import { readBook } from '../run/book.ts';
import { runAgain } from '../run/enter-and-run.ts';
import { type Effect, effectBetween, type Heads, headsOf } from './effect.ts';
import type { Changed } from './logged-changes.ts';
import type { OperationContext } from './operation.ts';

// An act names what it was decided on: it gives its effect first, and then commits only that effect, once.

/** An operation with its input, ready to be done on any store. */
export interface Act<Outcome = unknown> {
  readonly request: unknown;
  perform(context: OperationContext): Promise<Outcome>;
  /** See `Operation`. */
  foretell?(context: OperationContext): Promise<Changed[]>;
  /** Its effect as its user is to see it, from the store as the act would leave it. */
  present?(effect: Effect, trial: Store, outcome: Outcome): Promise<Effect>;
}

export type Preview = Effect & { readonly token: string };

/** A token is the state that it was given in, and its effect. The same act in a later state has another. */
const TOKEN = /^(\d+)-([0-9a-f]+)$/;

/** Does an act, and then the run in which a change of files shows. */
export async function carryOut<Outcome>(context: OperationContext, act: Act<Outcome>): Promise<Outcome> {
  const { store, markets, by } = context;
  const revisions = () => Promise.all(markets.map(async ({ name }) => (await catalogHead(store, name)).revision));
  const before = await revisions();
  const outcome = await act.perform(context);
  const after = await revisions();
  for (const [index, market] of markets.entries()) {
    if (after[index] === before[index]) continue;
    const { latest } = (await readBook(store, market.name)).book;
    if (latest && latest.catalog !== after[index]) await runAgain(store, market, by);
  }
  return outcome;
}

export async function preview(context: OperationContext, act: Act): Promise<Preview & { heads: Heads }> {
  const { store, markets } = context;
  const heads = await headsOf(store, markets);
  const trial = trialStore(store);
  const foretold = (await act.foretell?.(context)) ?? [];
  const outcome = await carryOut({ ...context, store: trial, keep: undefined }, act);
  const found = await effectBetween(store, trial, heads, markets);
  const whole = { ...found, changes: [...foretold, ...found.changes] };
  const effect = (await act.present?.(whole, trial, outcome)) ?? whole;
  const state = [...heads.values()].reduce((total, revision) => total + revision, 0);
  const toMembers = effect.letters.filter(({ member }) => member !== null);
  return {
    ...effect,
    heads,
    token: `${state}-${fingerprint(act.request, effect.changes, effect.later, toMembers, effect.notes, effect.shown)}`,
  };
}

interface Use {
  readonly request: string;
  readonly state: 'begun' | 'failed' | 'done';
  readonly at: number;
  /** Tells two attempts of one instant apart. */
  readonly nonce: string;
  /** A `Confirmed`. */
  readonly done?: BlobKey;
}

export interface Confirmed {
  readonly outcome: unknown;
  readonly effect: Effect;
  /** What a form told its user, and who that was. */
  readonly receipt?: { readonly by: string; readonly text: string };
  /** The token had been used, and nothing more was done. */
  readonly repeated?: true;
}

export const CONFIRMATIONS = 'confirmations';

/** Longer than an act takes. One that is still not done by then was cut off. */
const LEASE_MS = 20_000;
const POLL_MS = 200;

export class EffectChanged extends UsageError {
  constructor() {
    super('Nothing was done: its effect is no longer the one that you were shown. Look at it again.');
  }
}

/** The record under a key, once no act is under way with it. */
async function useOf({ table, clock }: Store, sk: string) {
  for (;;) {
    const use = await getRecord<Use>(table, { pk: CONFIRMATIONS, sk });
    if (use?.data.state !== 'begun' || clock.now() - use.data.at >= LEASE_MS) return use;
    await clock.sleep(POLL_MS);
  }
}

/** What was done under a token or a form's key, if anything. */
export async function confirmedBy(store: Store, key: string): Promise<Confirmed | undefined> {
  const done = /^[\da-f-]{1,64}$/.test(key) ? (await useOf(store, key))?.data.done : undefined;
  return done ? getBlob<Confirmed>(store.blobs, done) : undefined;
}

/** How a form has its act recorded. */
export interface Filing<Outcome> {
  /** It stands for the filled-in form, which acts once whatever tokens it is given. */
  readonly key: string;
  /** It is kept in place of the outcome, which may hold a secret. */
  receipt(outcome: Outcome): string;
}

export async function confirm<Outcome>(
  context: OperationContext,
  act: Act<Outcome>,
  token: string,
  filing?: Filing<Outcome>,
): Promise<Confirmed> {
  const { store, by } = context;
  const { table, blobs, clock } = store;
  const [, , digest] = TOKEN.exec(token) ?? [];
  if (!digest) throw new UsageError(`"${token}" is not a token. A dry run gives one.`);
  const [key, request] = [{ pk: CONFIRMATIONS, sk: filing?.key ?? token }, filing?.key ?? fingerprint(act.request)];
  for (;;) {
    const use = await useOf(store, key.sk);
    if (use?.data.done && use.data.request !== request) throw new UsageError('That token was given for another act.');
    if (use?.data.done) return { ...(await getBlob<Confirmed>(blobs, use.data.done)), repeated: true };
    const revision = (use?.revision ?? 0) + 1;
    const note = (state: Use['state'], step: number, done?: BlobKey) =>
      putRecord<Use>(table, key, {
        revision: revision + step,
        data: { request, state, at: clock.now(), nonce: clock.nonce(), done },
      });
    if (!(await note('begun', 0))) continue;
    try {
      const { heads, token: now, ...effect } = await preview(context, act);
      if (!now.endsWith(`-${digest}`)) throw new EffectChanged();
      const outcome = await carryOut({ ...context, store: { ...store, table: unlessMoved(context, heads) } }, act);
      const kept = filing ? { effect, receipt: { by, text: filing.receipt(outcome) } } : { outcome, effect };
      await note('done', 1, await putBlob(blobs, 'runs/confirmations', kept));
      return { outcome, effect };
    } catch (error) {
      await note('failed', 1);
      throw error;
    }
  }
}

/** Refuses an act's first commit if another has come since its effect was worked out. */
function unlessMoved({ store, markets }: OperationContext, heads: Heads): Table {
  const { table } = store;
  let hasCommitted = false;
  return {
    get: (key) => table.get(key),
    delete: (key) => table.delete(key),
    queryPage: (query) => table.queryPage(query),
    putBatch: (items) => table.putBatch(items),
    async putIf(item) {
      if (hasCommitted || !heads.has(item.pk)) return table.putIf(item);
      const now = await headsOf(store, markets);
      if ([...heads].some(([pk, revision]) => pk.split('#')[1] === item.pk.split('#')[1] && now.get(pk) !== revision))
        throw new EffectChanged();
      hasCommitted = await table.putIf(item);
      return hasCommitted;
    },
  };
}
