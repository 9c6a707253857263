import { decimal, money, sum } from '../../core/money.ts';
import { utcInstant } from '../../core/time.ts';
import { type Catalog, catalogAt, readCatalog } from '../../jobs/ingest/catalog.ts';
import { readBook } from '../../jobs/run/book.ts';
import { prepare } from '../../jobs/run/calculate.ts';
import { concludeRun } from '../../jobs/run/conclude-run.ts';
import { releaseOccasion } from '../../jobs/run/cycle.ts';
import { ordersOfRun } from '../../jobs/run/orders-of-run.ts';
import { pagesBehind } from '../../jobs/run/publish-after-mail.ts';
import { findUnsent } from '../../jobs/run/unsent.ts';
import { correspond } from '../../ledger/letters/correspondence.ts';
import { reviewJson } from '../../reports/result-json.ts';
import { english } from '../../wording/voice.ts';
import { changedFiles } from '../explain/provenance.ts';
import { aboutRun, type OpenMarket, openRun } from '../stored-runs.ts';
import { mailOf } from './undelivered.ts';

/** Where a market stands now. */
export async function statusOf(source: OpenMarket) {
  const { store, market, book } = source;
  const catalog = await readCatalog(store, market.name);
  const run = book.latest ? await openRun(source, {}) : undefined;
  const pinned: Catalog = await catalogAt(store, run?.entry.inputs.catalog ?? { revision: 0, key: null });
  const calls = run?.result.calls ?? [];
  return {
    title: market.title,
    latestRun: run ? { ...aboutRun(run), madeAt: run.entry.at, warnings: run.result.warnings } : null,
    reviews: (run?.result.reviews ?? []).map(reviewJson),
    openCalls: calls.length,
    overdueCalls: calls.filter(({ stage }) => stage === 'overdue').length,
    called: money(sum(calls.map(({ amount }) => decimal(amount)))),
    accepted: catalog.files.flatMap(({ name, accepted }) =>
      accepted
        ? { file: name, rows: accepted.rows, sha256: accepted.sha256, droppedAt: utcInstant(accepted.droppedAt) }
        : [],
    ),
    rejected: catalog.files.flatMap(({ name, errors, latest }) =>
      errors ? { file: name, droppedAt: utcInstant(latest.droppedAt), errors } : [],
    ),
    pagesBehind: await pagesBehind(store, market.name),
    newerFiles: changedFiles(pinned, catalog),
    notices: {
      held: run ? await heldNotices(source, catalog) : [],
      ...(await mailOf(store, market.name)),
    },
  };
}

export type Status = Awaited<ReturnType<typeof statusOf>>;

/** What the operator's release would send to members: the same step, without its commit. */
export async function heldNotices({ store, market }: OpenMarket, catalog: Catalog) {
  const { book } = await readBook(store, market.name);
  if (!book.latest) return [];
  const occasion = releaseOccasion(store, market, book);
  const { decisions } = await findUnsent(store, market, book, occasion);
  const prepared = await prepare(store, market, { catalog, book }, { ...occasion, decisions });
  const context = { ...prepared.context, answers: await ordersOfRun(store, prepared, true) };
  const { outgoing } = correspond(
    context,
    await concludeRun(store, { ...prepared, context }, 'release', decisions),
    'release',
  );
  return outgoing.flatMap(({ to, kind, subject }) =>
    to === 'operator' ? [] : { member: to.member, kind, subject: english(subject) },
  );
}
