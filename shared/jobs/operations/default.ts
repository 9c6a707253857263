import * as z from 'zod';
import { Commitments } from '../../clearing/commitments/commitments.ts';
import { members } from '../../clearing/datasets.ts';
import { defaults } from '../../clearing/defaults/datasets.ts';
import { REMINDER } from '../../clearing/defaults/reminders.ts';
import { figuresOfDefault } from '../../clearing/defaults/sections.ts';
import { DEFAULT, type Default } from '../../clearing/defaults/terms.ts';
import { isDay } from '../../core/day.ts';
import { fieldError, UsageError, UserError } from '../../core/errors.ts';
import { decimal, formatMoney } from '../../core/money.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { readBook } from '../run/book.ts';
import { releaseOccasion } from '../run/cycle.ts';
import { loadOutline } from '../run/load-facts.ts';
import { ledgerOn } from '../run/read-ledger.ts';
import { tryDefaults } from '../run/try-defaults.ts';
import { enter } from './enter.ts';
import { marketIn, type OperationContext, operation, reason } from './operation.ts';

const amount = z.string().regex(/^\d{1,15}(\.\d\d?)?$/, 'must be written like 30000.50');
const day = z.string().refine(isDay, 'is not a day');

const input = z.strictObject({
  market: z.string(),
  member: z.string(),
  account: z.string().optional(),
  amount,
  uninvoiced: amount.optional(),
  on: day.optional(),
  remindedOn: day.optional(),
  endedOn: day.optional(),
  /** Of a default that is to be corrected, withdrawn or ended. */
  id: z.string().optional(),
  reason,
});

/** The row of `defaults` that a request stands for, and what a run would make of it. It refuses one that would be stuck. */
async function tried(context: OperationContext, given: z.output<typeof input>) {
  const { store } = context;
  const market = marketIn(context, given.market);
  const columns = market.datasets.find(({ name }) => name === defaults.name)?.columns;
  if (!columns) throw new UsageError(`${market.title} has no default procedure.`);
  const { book } = await readBook(store, market.name);
  const { date, today } = releaseOccasion(store, market, book);
  const { facts } = await loadOutline(store.blobs, market, await readCatalog(store, market.name));
  const commitments = new Commitments((await ledgerOn(store, market, book, date)).commitments);
  const { member } = given;
  if (!facts.all(members).some((row) => row.member === member))
    throw fieldError('member', `${market.title} has no member ${member}.`);
  const rows: Default[] = [...facts.all(defaults), ...commitments.of(DEFAULT).map(({ terms }) => terms.row)];
  const known = rows.find(({ id }) => id === given.id);
  if (given.id && known?.member !== member) throw fieldError('id', `${member} has no default ${given.id}.`);
  if (!known && decimal(given.amount).isZero()) throw fieldError('amount', 'A new default needs an amount above 0.');
  if ((given.on ?? today) > today) throw fieldError('on', `A default cannot be dated after today, ${today}.`);
  const [reminded] = commitments
    .of(REMINDER)
    .flatMap(({ holder, terms }) => (holder?.member === member ? terms.remindedOn : []))
    .sort();
  const number = rows.reduce((last, { id }) => Math.max(last, Number(/^D(\d+)$/.exec(id)?.[1] ?? 0)), 0) + 1;
  const wanted = {
    ...known,
    ...{ id: known?.id ?? `D${number}`, member, amount: given.amount, reason: given.reason },
    account: given.account ?? known?.account,
    uninvoiced: given.uninvoiced ?? known?.uninvoiced,
    defaulted_on: given.on ?? known?.defaulted_on ?? today,
    reminded_on: given.remindedOn ?? known?.reminded_on ?? reminded,
    ended_on: given.endedOn ?? known?.ended_on,
  };
  for (const [name, column] of [
    ['account', 'account'],
    ['remindedOn', 'reminded_on'],
    ['endedOn', 'ended_on'],
  ] as const)
    if (given[name] && !(column in columns)) throw fieldError(name, `A default at ${market.title} has no ${column}.`);
  if ('reminded_on' in columns && !wanted.reminded_on)
    throw fieldError(
      'remindedOn',
      `${member} has had no payment reminder from Ballast. Give the day on which you reminded it.`,
    );
  const cells = Object.fromEntries(
    Object.entries(wanted).filter(([name, value]) => name in columns && value !== undefined),
  );
  const row = { ...cells, file: 'The request', line: 1 } as Default;
  const trial = await tryDefaults(store, market, () => [row]);
  if (trial.isStuck)
    throw new UserError(
      `The default cannot be carried out. ${trial.obstacles.join(' ').replaceAll('The request, line 1,', 'The request')}`,
    );
  return { ...trial, market, row, cells };
}

/** Declares a default, or corrects one. It is a row of `defaults`, so under four eyes it opens a review as a file would. */
export const declareDefault = operation(
  input,
  async (context, given) => {
    const { market, row, cells, defaults: waterfalls } = await tried(context, given);
    const { file } = await enter.perform(context, { market: market.name, dataset: defaults.name, rows: [cells] });
    const { book } = await readBook(context.store, market.name);
    const { reviews } = await ledgerOn(context.store, market, book, book.latest?.date ?? '');
    const awaits = reviews.find((review) => review.defaults?.includes(row.id))?.id ?? null;
    return { market: market.name, id: row.id, file, awaits, defaults: waterfalls };
  },
  // Under four eyes the act itself carries nothing out, and its waterfall must be shown all the same.
  async (context, given) => {
    const { market, defaults: waterfalls, needsAnother } = await tried(context, given);
    return (needsAnother ? waterfalls : []).flatMap((one) =>
      figuresOfDefault(one).map(([what, figure]) => ({
        ...{ market: market.name, subject: `Default ${one.id}, once approved`, what },
        ...{ before: null, after: formatMoney(figure) },
      })),
    );
  },
);
