import { readFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { scanFolder } from '../../cli/local/scan-folder.ts';
import { csv, EXAMPLE_DATE, EXAMPLE_FROM } from '../../examples/generate/invent.ts';
import { addDays, eachDay } from '../../shared/core/day.ts';
import { takeFeedback } from '../../shared/jobs/send/feedback.ts';
import { resend } from '../../shared/jobs/send/resend.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { CALL, onCall } from '../jobs/controls-support.ts';
import { flatPrices, flows, group, invoice, item, member, pledged } from '../markets/agcs/tables.ts';
import { BALANCES, balance, CASH, guarantee, member as joiner, openHouse } from '../members/house.ts';
import { OPERATOR, openDesk } from '../support/desk.ts';
import { smallMarket } from '../support/small-market.ts';

const HOUSE = readFileSync('examples/drops/agcs/house.csv', 'utf8');

const STORIES = [
  ...['agcs-corrected-spike', 'agcs-release-before-last-invoice', 'alpex-order-after-release'],
  ...['enexclear-increase-survives-merger', 'enexclear-becomes-general', 'enexclear-release-before-lapse'],
  ...['ibex-deal-outlives-its-guarantee', 'ibex-held-notice-goes-later'],
];

let language = 'en';

/** The same files, with every member reading `language`. */
function speaking(files) {
  const withLanguage = (content) => {
    const [header, ...rows] = (Array.isArray(content) ? csv(content) : content).trim().split('\n');
    return [`${header.replace('language', 'unused')},language`, ...rows.map((row) => `${row},${language}`), ''].join(
      '\n',
    );
  };
  return Object.fromEntries(
    Object.entries(files).map(([name, content]) => [name, /\/members\b/.test(name) ? withLanguage(content) : content]),
  );
}

/** The letters to members that these steps give. */
async function played(market, steps) {
  const desk = await openDesk({ [`${market}/house.csv`]: HOUSE });
  const mail = [];
  for (const { drop = {}, date, from } of steps) {
    desk.drop(
      speaking(Object.fromEntries(Object.entries(drop).map(([name, rows]) => [`${market}/${name}`, textOf(rows)]))),
    );
    mail.push(...(await desk.run(date, { from })).mail);
  }
  return mail;
}

const textOf = (rows) => (typeof rows[0] === 'string' ? `${rows.join('\n')}\n` : rows);

export function story(name) {
  const { market, steps } = JSON.parse(readFileSync(`test/stories/ledger/${name}.json`, 'utf8'));
  return played(market, steps);
}

async function example() {
  const rosters = MARKETS.map(({ name }) => `${name}/members.csv`);
  const desk = await openDesk(
    speaking(Object.fromEntries(rosters.map((name) => [name, readFileSync(`examples/drops/${name}`, 'utf8')]))),
  );
  const files = [
    ...scanFolder(desk.folder),
    ...scanFolder('examples/drops').filter(({ name }) => !rosters.includes(name)),
  ];
  const before = await desk.run(addDays(EXAMPLE_DATE, -1), { files, from: EXAMPLE_FROM });
  return [...before.mail, ...(await desk.run(EXAMPLE_DATE, { files })).mail];
}

/** A falls short, is blocked and defaults. B is liable, and has cash to replace. */
function defaulting() {
  const row = { id: 'D1', member: 'A', amount: '90000', reminded_on: '2026-10-12', defaulted_on: '2026-10-15' };
  const block = { member: 'A', blocked_on: '2026-10-12' };
  const drops = {
    '2026-10-01': {
      'members.csv': [member('A'), member('B')],
      'accounts.csv': [group('A1', 'A'), group('B1', 'B')],
      'prices.csv': flatPrices(),
      'allocations.csv': [...flows('A1', { metered_mwh: '3000' }), ...flows('B1')],
      'invoices/1.csv': ['A', 'B'].map((id) => invoice('2026-08', '0', '2026-09-08', { member: id })),
      'collateral.csv': [
        pledged('P1', 'A', '70000'),
        pledged('P2', 'B', '90000'),
        item('C1', 'cash', { member: 'B', amount: '50000', deposited_on: '2026-08-05' }),
      ],
    },
    '2026-10-08': {
      'invoices/2.csv': [invoice('2026-09', '90000', '2026-10-08', { due_on: '2026-10-09', paid_on: undefined })],
    },
    '2026-10-12': { 'blocks.csv': [block] },
    '2026-10-15': { 'defaults.csv': [row] },
    '2026-10-16': { 'defaults.csv': [{ ...row, amount: '0' }], 'blocks.csv': [{ ...block, lifted_on: '2026-10-16' }] },
  };
  const days = eachDay({ from: '2026-10-01', to: '2026-10-16' });
  // A spike brings part of A's call forward, and is corrected on the same day.
  const spike = flows('A1', { metered_mwh: '3000' }, { '2026-10-01': { imbalance_mwh: '1000' } });
  const spiked = [[...spike, ...flows('B1')], drops['2026-10-01']['allocations.csv']].map((rows) => ({
    date: '2026-10-02',
    drop: { 'allocations.csv': rows },
  }));
  return played(
    'agcs',
    days.flatMap((date) => (date === '2026-10-02' ? spiked : { date, drop: drops[date] })),
  );
}

/** The same where a fund bears the loss. Some is recovered, and then it turns out to have been a mistake. */
function defaultingOnAFund() {
  const { steps } = JSON.parse(readFileSync('test/stories/default/enexclear-other-account-is-spared.json', 'utf8'));
  const row = { id: 'D1', member: 'M1', account: 'A1', amount: 400_000, defaulted_on: '2026-11-09' };
  const block = { member: 'M1', blocked_on: '2026-11-09' };
  return played('enexclear', [
    ...steps.slice(0, 2),
    { date: '2026-11-09', drop: { 'defaults.csv': [row], 'blocks.csv': [block] } },
    { date: '2026-11-10', drop: { 'recoveries.csv': [{ default: 'D1', received_on: '2026-11-10', amount: 5000 }] } },
    {
      date: '2026-11-11',
      drop: { 'defaults.csv': [{ ...row, amount: 0 }], 'blocks.csv': [{ ...block, lifted_on: '2026-11-11' }] },
    },
  ]);
}

function returned() {
  const [first] = JSON.parse(readFileSync('test/stories/ledger/enexclear-release-twice.json', 'utf8')).steps;
  const paid = ['id,account,from,kind,amount,deposited_on', 'CA1,A1,2026-08-20,cash,400000,2026-01-05'];
  return played('enexclear', [first, { date: '2026-08-20', drop: { 'collateral/paid.csv': paid } }]);
}

/** M3 joins, pays late and leaves. M1's guarantees go through every step. */
async function membership() {
  const house = await openHouse({
    'house.csv': HOUSE,
    'members.csv': ['M1', 'M2'].map((id) => ({ ...joiner(id), language })),
  });
  const letter = (id, expiry, more) => guarantee(id, 'A1', 1_000, expiry, { deposited_on: '2026-11-03', ...more });
  const filed = (...rows) => ({ 'collateral.csv': [...CASH, ...rows] });
  const demand = { guarantee: 'G2', account: 'A1', demanded_on: '2026-11-11', amount: 400 };
  const drops = {
    '2026-11-02': { 'contributions.csv': [BALANCES[0], balance('M2', 70_000)] },
    '2026-11-03': {
      'members/m3.csv': [{ ...joiner('M3'), language }],
      'accounts/m3.csv': [{ account: 'A3', member: 'M3' }],
      ...filed(letter('G1', '2027-06-30', { pending: 'yes' }), letter('G2', '2027-06-30'), letter('G3', '2026-11-05')),
    },
    '2026-11-06': filed(
      letter('G1', '2027-06-30', { refused: 'yes' }),
      letter('G2', '2027-12-31'),
      letter('G3', '2026-11-05'),
    ),
    '2026-11-10': {
      'contributions.csv': [...BALANCES, balance('M3', 30_000)].with(1, balance('M2', 70_000)),
      ...filed(letter('G2', '2027-09-30'), letter('G3', '2026-11-05', { released_on: '2026-11-10' })),
    },
    '2026-11-11': { 'events.csv': [{ date: '2026-11-11', kind: 'exit', member: 'M3' }], 'demands.csv': [demand] },
    '2026-11-12': { 'demands.csv': [{ ...demand, paid_on: '2026-11-12' }] },
    '2026-11-13': { 'demands.csv': [{ ...demand, amount: 0 }] },
  };
  const mail = [];
  for (const [date, files] of Object.entries(drops)) {
    house.drop(files);
    mail.push(...(await house.run(date)).mail);
  }
  return mail;
}

/** What an operator's own acts and corrections give, in a run and outside one. */
async function operated() {
  const orders = (quantity) =>
    `day,account,seq,action,id,screen,price,quantity_mwh,delivery_from,delivery_to\n2026-10-01,S-1,1,submit,O1,auction,100,${quantity},2027-01-01,2027-12-31\n`;
  const desk = await onCall({
    ...speaking({ 'ibex/members.csv': smallMarket()['ibex/members.csv'] }),
    'ibex/house.csv': HOUSE,
    'ibex/orders.csv': orders(100),
    'ibex/collateral/pool.csv':
      'id,account,kind,amount,currency,pool,deposited_on\nB1,S-1,cash,9000,EUR,bilateral,2026-01-05\n',
  });
  const { mail } = await desk.act('call', { call: CALL, action: 'dispute' });
  const { reference } = mail.find(({ kind }) => kind === 'call-disputed');
  await takeFeedback(desk.store, reference, { at: '2026-10-01T16:00:00Z', outcome: 'bounced', detail: 'Full' });
  await resend(desk.store, MARKETS, reference, 'officer');
  mail.push(...(await desk.act('call', { call: CALL, action: 'end-dispute' })).mail);
  mail.push(...(await desk.act('call', { call: CALL, action: 'extend', until: '2026-10-06' })).mail);
  desk.drop({
    'ibex/orders.csv': orders(200),
    'ibex/members.csv': `member,name,email,daily_statement,language\nNORTH,North Power,new@north.example,yes,${language}\nSOUTH,South Trading,risk@south.example,no,${language}\n`,
  });
  mail.push(...(await desk.run('2026-10-02')).mail);
  return [...mail, ...(await desk.act('void', { market: 'ibex', from: '2026-10-02' })).mail];
}

/** At least one letter of every kind that a member can get. */
export async function memberLetters(wanted = 'en') {
  const mail = [];
  language = wanted;
  onTestFinished(() => {
    language = 'en';
  });
  for (const play of [
    example,
    membership,
    defaulting,
    defaultingOnAFund,
    returned,
    operated,
    ...STORIES.map((name) => () => story(name)),
  ])
    mail.push(...(await play()));
  return mail.filter(({ to }) => !to.includes(OPERATOR));
}
