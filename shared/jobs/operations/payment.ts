import * as z from 'zod';
import { assignmentsIn, attribute, ownersOf } from '../../clearing/payments/attribute.ts';
import { assignments, REPEAT } from '../../clearing/payments/datasets.ts';
import { type Payment, paymentsOf } from '../../clearing/payments/entries.ts';
import { isBankedOn } from '../../clearing/payments/house.ts';
import { isMembers } from '../../clearing/payments/rules.ts';
import { UsageError, UserError } from '../../core/errors.ts';
import type { Facts } from '../../core/facts.ts';
import { decimal, formatMoney, type Money, money, sum } from '../../core/money.ts';
import { callJson } from '../../reports/result-json.ts';
import { acceptedFiles, readCatalog } from '../ingest/catalog.ts';
import { loadRows } from '../ingest/load-rows.ts';
import { readBook } from '../run/book.ts';
import { releaseOccasion } from '../run/cycle.ts';
import { enterAndRun } from '../run/enter-and-run.ts';
import { loadOutline } from '../run/load-facts.ts';
import { ledgerOn } from '../run/read-ledger.ts';
import { marketIn, operation, reason } from './operation.ts';

const input = z.strictObject({
  market: z.string(),
  entry: z.string(),
  action: z.enum(['assign', 'dismiss']),
  to: z.string().optional(),
  purpose: z.string().default('margin'),
  amount: z
    .string()
    .regex(/^(?=.*[1-9])\d{1,15}(\.\d\d?)?$/, 'must be above zero, and written like 30000.50')
    .optional(),
  towards: z.string().optional(),
  reason,
});

/** The part that is meant: the one asked for, or else what a division has left for nobody. Undefined for the whole. */
function partOf(
  found: Payment,
  facts: Facts,
  asked: string | undefined,
  unmatched: readonly Payment[],
): Money | undefined {
  const { parts } = assignmentsIn(facts)(found);
  const rest = decimal(found.amount)
    .abs()
    .minus(sum(parts.map(({ amount = '0' }) => amount)));
  if (asked === undefined)
    return parts.length > 0 && rest.gt(0) && unmatched.some(({ id }) => id === found.id) ? money(rest) : undefined;
  if (rest.gte(asked)) return money(asked);
  throw new UserError(
    `Only ${formatMoney(rest)} of entry ${found.id} is left to divide. To begin again, dismiss the whole of it first.`,
  );
}

/** Gives a bank entry to a holder, or to nobody. It is a row of `assignments`, taken in as a file is. */
export const payment = operation(
  input,
  async (context, { entry, action, to, towards, ...given }) => {
    const { store, by } = context;
    const market = marketIn(context, given.market);
    if ((action === 'assign') !== (to !== undefined)) throw new UsageError('--to goes with assign, and only with it.');
    const { facts } = await loadOutline(store.blobs, market, await readCatalog(store, market.name));
    const { unmatched, dismissed } = attribute(market, facts);
    const found = paymentsOf(facts).find(
      ({ id, aliases = [], bookedOn }) => [id, ...aliases].includes(entry) && isBankedOn(facts, bookedOn),
    );
    const wasCounted = async (): Promise<boolean> => {
      const { book } = await readBook(store, market.name);
      const { entriesCounted = [] } = await ledgerOn(store, market, book, releaseOccasion(store, market, book).date);
      return entriesCounted.some(({ id }) => id === entry);
    };
    if (!found && !(action === 'dismiss' && !given.amount && (await wasCounted())))
      throw new UserError(
        `${market.title} has no bank entry ${entry}. "ballast payments" lists those that are unmatched.`,
      );
    const purpose = to !== undefined ? given.purpose : found?.mayRepeat || found?.isUnstated ? REPEAT : 'none';
    const foreign = [...unmatched, ...dismissed].find(({ id, canCount }) => id === found?.id && !canCount);
    if (to !== undefined && foreign) throw new UserError(`${foreign.why}, so it can only be dismissed.`);
    const amount = found && partOf(found, facts, given.amount, unmatched);
    if (to !== undefined && !ownersOf(market, facts).some((owner) => owner.id === to && owner.purpose === purpose)) {
      throw new UsageError(
        `${market.title} has no ${isMembers(purpose) || market.payments?.perMember ? 'member' : 'account'} ${to} that pays for ${purpose}.`,
      );
    }
    const column = isMembers(purpose) || market.payments?.perMember ? 'member' : 'account';
    const earlier = facts.all(assignments).filter((one) => one.entry === entry).length;
    // Each step is a file of its own, so that it can be withdrawn by itself.
    const step = earlier > 0 || amount ? `${earlier + 1}-${store.clock.now()}` : undefined;
    const row = { entry, step, amount, purpose, [column]: to, towards, reason: given.reason };
    const run = await enterAndRun(store, market, assignments.name, step ? `${entry}-${step}` : entry, () => row, by);
    const { calls = [], met = [] } = run?.result ?? {};
    return {
      market: market.name,
      entry,
      action,
      to: to ?? null,
      amount: amount ?? null,
      calls: calls.map(callJson),
      closedCalls: met.map(callJson),
    };
  },
  async (context, { entry, ...given }) => {
    const market = marketIn(context, given.market);
    const { files } = await readCatalog(context.store, market.name);
    const rows = await loadRows(context.store.blobs, assignments, acceptedFiles(files, assignments.name));
    return rows
      .filter((row) => row.entry === entry)
      .map(({ account, member, amount, reason = 'no reason', file }) => ({
        market: market.name,
        subject: `Bank entry ${entry}`,
        what: `decided before by ${files.find(({ name }) => name === file)?.accepted?.by ?? 'someone unknown'}: ${reason}`,
        before: `${amount ? formatMoney(String(amount)) : 'all'} to ${account ?? member ?? 'nobody'}`,
        after: `${given.amount ? `a further ${formatMoney(given.amount)}` : 'now'} to ${given.to ?? 'nobody'}`,
      }));
  },
);
