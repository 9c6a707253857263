import { Hono } from 'hono';
import type { Market } from '../../../shared/clearing/market.ts';
import { memoize } from '../../../shared/core/collections.ts';
import { heading } from '../../../shared/core/document.ts';
import { actOn } from '../../../shared/jobs/operations/index.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { refuse } from '../../access/identify.ts';
import type { Place } from '../../forms/definition.ts';
import type { Values } from '../../forms/field.ts';
import { defineForm } from '../../forms/form.ts';
import { show } from '../../pages/page.ts';
import type { Env } from '../../site.ts';
import { deskPage } from '../frame.ts';
import { deskPath, link } from '../links.ts';
import { aboutNewItem } from './deposits.ts';
import { datasetIn, type Entry } from './entry.ts';
import { parameterEntry } from './parameter-entry.ts';
import { returnEntry } from './return-entry.ts';
import { type Kind, rowEntry } from './row-entry.ts';

const OF_SECURITIES = ['quantity_mwh', 'liquidity_class', 'own_issue', 'cross_holding_pct', 'refused', 'released_on'];

/** What a desk types in most, by the dataset that it goes to. */
const EVERYDAY: readonly (readonly [dataset: string, Kind])[] = [
  ['members', { noun: 'a member' }],
  ['accounts', { noun: 'an account' }],
  [
    'collateral',
    {
      ...{
        name: 'deposit',
        noun: 'a deposit',
        heading: 'Deposits',
        about: 'Cash that a member has paid in.',
        fixed: { kind: 'cash' },
        aboutNew: aboutNewItem,
      },
      ...{ needs: ['amount'], without: [...OF_SECURITIES, 'issuer', 'expires_on', 'approved', 'pending'] },
    },
  ],
  [
    'collateral',
    {
      ...{ name: 'guarantee', noun: 'a guarantee', heading: 'Guarantees', about: 'Letters of guarantee from banks.' },
      ...{
        fixed: { kind: 'guarantee' },
        aboutNew: aboutNewItem,
        needs: ['amount', 'expires_on'],
        without: OF_SECURITIES,
      },
    },
  ],
  ['house', { heading: "House's details" }],
];

/** A bank writes its own statements, a form is a document, and only going live writes `setup`. */
const NOT_TYPED = ['bank', 'forms', 'setup'];

const entriesOf = memoize((market: Market) => {
  const [everyday, others] = [new Map<string, Entry>(), new Map<string, Entry>()];
  for (const [name, kind] of EVERYDAY) {
    const dataset = datasetIn(market, name);
    if (dataset) everyday.set(kind.name ?? name, rowEntry(dataset, kind));
    if (dataset && kind.name === 'guarantee') everyday.set('return', returnEntry(dataset));
  }
  for (const dataset of market.datasets.filter(({ name }) => !everyday.has(name) && !NOT_TYPED.includes(name))) {
    if (dataset.name === 'parameters') everyday.set(dataset.name, parameterEntry(market, dataset));
    else
      others.set(
        dataset.name,
        rowEntry(dataset, dataset.name === 'collateral' ? { noun: 'an item of collateral' } : {}),
      );
  }
  return { everyday, others };
});

function entryFor({ market }: Pick<Place, 'market'>, { what = '' }: Values): Entry {
  const { everyday, others } = entriesOf(market);
  const entry = everyday.get(what) ?? others.get(what);
  if (!entry) throw refuse(404, 'There is no such form.');
  return entry;
}

const entryForm = defineForm({
  under: 'market',
  path: 'enter/:what',
  title: (place, values) => entryFor(place, values).title(values),
  buttons: 'Continue',
  fields: (place, values) => entryFor(place, values).fields(place, values),
  async act(place, values) {
    const entry = entryFor(place, values);
    return actOn('enter', {
      market: place.market.name,
      dataset: entry.dataset.name,
      rows: [await entry.row(place, values)],
    });
  },
  about: (place, values) => entryFor(place, values).caution?.(place, values),
  done: (values, _, place) => entryFor(place, values).done(values),
});

export const entries = new Hono<Env>()
  .get('/enter', (c) => {
    const { market } = c.var;
    const { everyday, others } = entriesOf(market);
    const listed = (some: ReadonlyMap<string, Entry>) =>
      html`<ul class="tasks">${[...some].map(([name, one]) => html`<li><div>${link(deskPath(market, `enter/${name}`), one.heading)}<small>${one.about}</small></div></li>`)}</ul>`;
    return show(
      c,
      {
        ...deskPage(c, 'Add or change'),
        lead: 'What you enter becomes a dated row under your name. Files lists it, and can take it back.',
      },
      listed(everyday),
      heading('Less often'),
      listed(others),
    );
  })
  .get('/enter/:what', async (c) => {
    const what = c.req.param('what');
    const entry = entryFor(c.var, { what });
    const { done: _, page: __, csv: ___, ...query } = c.req.query();
    const start = await entry.start(c.var, query);
    const given = start && { back: deskPath(c.var.market, `enter/${what}`), ...start, what };
    const isChoosing = !start || Object.keys(query).length === 0;
    return show(
      c,
      {
        ...deskPage(
          c,
          entry.title(start ?? {}).replace(/^Save the (.)/, (_, first: string) => first.toUpperCase()),
        ),
        lead: entry.about,
      },
      given && (await entryForm.draw(c, given, { isStacked: true })),
      isChoosing && (await entry.list(c)),
    );
  })
  .route('/', entryForm.routes);
