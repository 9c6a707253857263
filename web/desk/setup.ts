import { Hono } from 'hono';
import type { ListedMarket } from '../../shared/clearing/scenarios/desk-rules.ts';
import { count, heading, paragraph } from '../../shared/core/document.ts';
import { acceptedFiles, readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { hasMembers } from '../../shared/jobs/ingest/setting-up.ts';
import { actOn } from '../../shared/jobs/operations/index.ts';
import { readBook } from '../../shared/jobs/run/book.ts';
import { lastScheduledDate } from '../../shared/jobs/run/occasions.ts';
import { html } from '../../shared/reports/html/html.ts';
import { defineForm } from '../forms/form.ts';
import { inWords } from '../forms/words.ts';
import { show } from '../pages/page.ts';
import { notice, tag } from '../pages/pieces.ts';
import type { Env } from '../site.ts';
import { hintOf } from './entry/columns.ts';
import { deskPage } from './frame.ts';
import { deskPath, link } from './links.ts';

const goLiveForm = defineForm({
  under: 'market',
  path: 'go-live',
  title: ({ market }) => `Go live with ${market.title}`,
  buttons: 'See the first run',
  fields: ({ site, market }) => [
    {
      name: 'date',
      label: 'First day',
      kind: 'day',
      hint: 'The day whose margin is worked out first',
      value: lastScheduledDate(market, site.store.clock.now()),
    },
  ],
  about: () =>
    paragraph(
      'These are the first figures and letters. From then on, members are mailed after every run. This cannot be undone.',
    ),
  act: ({ market }, { date }) => actOn('go-live', { market: market.name, date }),
  done: (_, { date, calls }, { market }) =>
    `${market.title} is live. Its first run is of ${date}, with ${count(calls.length, 'call')}.`,
  next: () => '/desk',
});

/** The forms that a step offers, beside uploading. */
const FORMS: Readonly<Record<string, readonly (readonly [label: string, form: string])[]>> = {
  house: [['Enter the details', 'house']],
  members: [['Add a member', 'members']],
  accounts: [['Add an account', 'accounts']],
  issuers: [['Add a bank', 'issuers']],
  collateral: [
    ['Add a deposit', 'deposit'],
    ['Add a guarantee', 'guarantee'],
  ],
  parameters: [['Check the parameters', 'parameters']],
  'opening-calls': [['Add a call', 'opening-calls']],
};

/** What a first run reads, in the order in which each can name the one before. */
function stepsOf({ datasets, desk: { samples } }: ListedMarket) {
  const names = new Set([
    'house',
    'members',
    'accounts',
    ...('issuers' in samples ? ['issuers'] : []),
    'collateral',
    ...Object.keys(samples),
    'parameters',
    'opening-calls',
  ]);
  const isNeeded = (name: string): boolean => name === 'house' || (name in samples && name !== 'issuers');
  return [...names].flatMap((name) =>
    datasets.filter((one) => one.name === name).map((dataset) => ({ dataset, isNeeded: isNeeded(name) })),
  );
}

export const setup = new Hono<Env>()
  .get('/setup', async (c) => {
    const { site, market } = c.var;
    const catalog = await readCatalog(site.store, market.name);
    const { latest, voided = [] } = (await readBook(site.store, market.name)).book;
    const isLive = latest !== null;
    const back = deskPath(market, 'setup');
    const steps = stepsOf(market).map(({ dataset: { name, description }, isNeeded }) => {
      const own = acceptedFiles(catalog.files, name);
      const rows = own.reduce((total, { accepted }) => total + accepted.rows, 0);
      const ways = [
        ...(FORMS[name] ?? []).map(([label, form]) => link(deskPath(market, `enter/${form}`, { back }), label)),
        name !== 'house' &&
          link(deskPath(market, 'upload', { dataset: name, back }), `Upload ${inWords(name).toLowerCase()}`),
      ];
      const isRejected = catalog.files.some(({ dataset, errors }) => dataset === name && errors);
      const state = isRejected
        ? tag('A file is rejected', 'bad')
        : rows > 0
          ? tag('Done', 'ok')
          : isNeeded
            ? tag('To do', 'warn')
            : tag('If you need it');
      return html`<li><div><b>${inWords(name)}</b><small>${hintOf(description)}${rows > 0 && name !== 'house' && ` ${count(rows, 'row')} so far.`}</small><p class="actions">${ways}</p></div>${state}</li>`;
    });
    return show(
      c,
      deskPage(c, `Set up ${market.title}`),
      isLive
        ? html`${notice('good', `${market.title} is live: its members are mailed after every run.`)}`
        : html`${notice('info', voided.length > 0 ? 'Every run has been voided. The next run mails members: go live again to make it now.' : 'No run is made and no member is mailed until you go live, at the end of this list. Take the steps in any order.')}`,
      html`<ul class="tasks">${steps}${!isLive && html`<li><div><b>Compare</b><small>Set your own figures against Ballast's, before anybody is mailed.</small><p class="actions">${link(deskPath(market, 'compare'), 'Compare figures')}</p></div>${tag('If you need it')}</li>`}</ul>`,
      !isLive && [
        heading('Go live'),
        paragraph(
          hasMembers(catalog)
            ? 'You first see every figure, all that is missing, and each letter. Look as often as you like.'
            : 'Add the members first.',
        ),
        hasMembers(catalog) && (await goLiveForm.draw(c)),
      ],
    );
  })
  .route('/', goLiveForm.routes);
