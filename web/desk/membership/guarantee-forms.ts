import { onDeposit } from '../../../shared/clearing/cover/holdings.ts';
import { collateral } from '../../../shared/clearing/datasets.ts';
import { amendmentOf } from '../../../shared/clearing/guarantees/amendments.ts';
import { holderOf } from '../../../shared/clearing/members/holder.ts';
import { membershipOf } from '../../../shared/clearing/members/sections.ts';
import { itemsOf } from '../../../shared/clearing/payments/cash.ts';
import { ownerOf } from '../../../shared/clearing/payments/typed.ts';
import { fieldError, UsageError } from '../../../shared/core/errors.ts';
import { formatMoney } from '../../../shared/core/money.ts';
import { readCatalog } from '../../../shared/jobs/ingest/catalog.ts';
import { actOn } from '../../../shared/jobs/operations/index.ts';
import { releaseOccasion } from '../../../shared/jobs/run/cycle.ts';
import { loadOutline } from '../../../shared/jobs/run/load-facts.ts';
import type { Place } from '../../forms/definition.ts';
import { defineForm } from '../../forms/form.ts';
import { openMarket } from '../../open-market.ts';
import { latestResult } from './standing.ts';

/** Given `guarantee`, `holder`, and as `step` either `make` or `paid`. */
export const demandForm = defineForm({
  under: 'market',
  path: 'demand',
  title: (_, { step }) => (step === 'paid' ? "Record the bank's payment" : 'Record the demand'),
  fields: (_, { step }) => [
    ...[{ name: 'guarantee' }, { name: 'holder' }, { name: 'step' }],
    { name: 'amount', label: 'Amount', kind: 'amount', unit: 'EUR' },
    {
      ...{ name: 'on', kind: 'day', isOptional: true, hint: 'Today, if left empty' },
      label: step === 'paid' ? 'Paid on' : 'The bank receives it on',
    },
  ],
  act: ({ market }, { guarantee, holder, step, amount, on }) =>
    actOn('demand', { market: market.name, guarantee, holder, action: step, amount, on }),
  done: ({ guarantee, step }, { amount }) =>
    step === 'paid'
      ? `The bank's payment under ${guarantee} is recorded.`
      : `A demand of ${formatMoney(amount)} under ${guarantee} is recorded. Its letter is under Demands.`,
});

const STEPS = new Map([
  ['accept', { button: 'Accept', done: 'accepted' }],
  ['refuse', { button: 'Refuse', done: 'refused' }],
  ['extend', { button: 'Extend', done: 'extended' }],
]);

/** A guarantee's rows from today on, for each account that it covers, with what is left of it after any demand. A check is of any new terms. */
async function rowsFromToday(place: Place, id: string | undefined, isCheck: boolean) {
  const { site, market } = place;
  const { today } = releaseOccasion(site.store, market, (await openMarket(site.store, market)).book);
  const { facts } = await loadOutline(site.store.blobs, market, await readCatalog(site.store, market.name));
  const valued = membershipOf(await latestResult(place)).guarantees.filter(({ guarantee }) => guarantee === id);
  const columns = Object.keys(market.datasets.find(({ name }) => name === collateral.name)?.columns ?? {});
  const rows = onDeposit(itemsOf(facts), today).filter((row) => row.id === id && row.kind === 'guarantee');
  if (rows.length === 0) throw new UsageError(`${market.title} holds no guarantee ${id}.`);
  return rows.map((row) => {
    const left = valued.find((one) => holderOf(one) === ownerOf(row));
    const amendment = amendmentOf(row);
    const asked = isCheck && amendment?.stage === 'pending' ? amendment : undefined;
    const cells = Object.fromEntries(columns.map((name) => [name, row[name]]));
    return {
      ...cells,
      expires_on: asked?.expiresOn ?? row.expires_on,
      from: today,
      amount: asked?.amount ?? (left && left.currency === (row.currency ?? 'EUR') ? left.amount : row.amount),
    };
  });
}

/** Given `guarantee`, and `pending` while it awaits its check. */
export const guaranteeForm = defineForm({
  under: 'market',
  path: 'guarantee',
  title: (_, { action = '' }) => `${STEPS.get(action)?.button ?? 'Decide on'} the guarantee`,
  buttons: (_, { pending }): Record<string, string> =>
    pending ? { accept: 'Accept', refuse: 'Refuse' } : { extend: 'Extend', refuse: 'Refuse' },
  fields: (_, { pending }) => [
    ...[{ name: 'guarantee' }, { name: 'pending', isOptional: true }],
    ...(pending
      ? []
      : [{ name: 'until', label: 'To extend: new day of expiry', kind: 'day', only: 'extend' } as const]),
  ],
  async act(place, { guarantee, action, until }) {
    const rows = await rowsFromToday(place, guarantee, action !== 'extend');
    const expiry = rows[0]?.expires_on ?? '';
    if (action === 'extend' && (until ?? '') <= expiry)
      throw fieldError('until', `Give a day after ${expiry}, on which it expires now.`);
    const changes =
      action === 'extend' ? { expires_on: until } : { pending: undefined, refused: action === 'refuse' || undefined };
    return actOn('enter', {
      market: place.market.name,
      dataset: collateral.name,
      rows: rows.map((row) => ({ ...row, ...changes })),
    });
  },
  done: ({ guarantee, action = '' }) => `Guarantee ${guarantee} is ${STEPS.get(action)?.done}.`,
});
