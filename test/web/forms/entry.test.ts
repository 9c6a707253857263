import { describe, expect, test } from 'vitest';
import { csv } from '../../../examples/generate/invent.ts';
import { MARKETS } from '../../../shared/markets/index.ts';
import { readFigure } from '../../../web/forms/figure.ts';
import { ENGLISH } from '../../../web/forms/phrases.ts';
import { agcsFiles } from '../../desk/support.ts';
import { onCall, openControls } from '../../jobs/controls-support.ts';
import { openDesk } from '../../support/desk.ts';
import { kindsTo, marginOf, north } from '../../support/small-market.ts';
import { fileOf, formOn, operatorAt } from './support.ts';

const DAY = '2026-10-01';
const enter = async (user, what, fields) =>
  (await (await user.open(`/desk/ibex/enter/${what}`)).send(fields)).confirm();

describe('an amount', () => {
  const read = (typed) => readFigure({ name: 'amount', kind: 'amount' }, typed, ENGLISH);
  test.each([
    ['10,000.50', '10000.50'],
    ['10,000.50 EUR', '10000.50'],
    ['€ 1 250 000', '1250000'],
    ['10.000,5', '10000.5'],
    ['10,000', '10000'],
    ['1.250.000', '1250000'],
    ['12,50', '12.50'],
  ])('%s is %s', (typed, amount) => expect(read(typed)).toBe(amount));
  test.each([
    ['10.000', 'Write 10,000.00 or 10.00'],
    ['1,00,000', 'Write an amount'],
    ['5 BGN', 'Write an amount'],
    ['1e6', 'Write an amount'],
    ['-5', 'below zero'],
    ['1000.125', 'two decimals'],
  ])('%s is asked about', (typed, message) => expect(() => read(typed)).toThrow(message));
});

test('errors stand beside their fields, with what was typed kept, and the user returns to where they were', async () => {
  const desk = await onCall({ 'ibex/conventions.csv': 'decimal\ncomma\n' });
  const ada = await operatorAt(desk);
  const form = await ada.open('/desk/ibex/enter/deposit?account=N-1&back=/desk/ibex/members/NORTH');
  const wrong = await form.send({ id: 'n0', amount: '10.000' });
  expect(wrong.text).toMatch(/Amount.*10.000 can be read in two ways.*Deposited on.*Fill this in/);
  expect(formOn(wrong.markup).fields).toMatchObject({ id: 'n0', amount: '10.000', account: 'N-1' });
  const taken = await wrong.send({ amount: '1,000.50', deposited_on: DAY });
  expect(taken.text).toMatch(/Reference.*on file already/);
  const done = await (await taken.send({ id: 'n1' })).confirm();
  expect([done.location, done.text]).toEqual([
    expect.stringMatching(/^\/desk\/ibex\/members\/NORTH\?done=/),
    expect.stringContaining('n1 of N-1 is added'),
  ]);
  expect(north(await desk.run(DAY)).collateral).toBe('11000.50');
  expect((await ada.open('/desk/ibex/files')).text).toMatch(/entered-1.jsonl counts 1 .* Sofia time Ada/);
  expect((await (await operatorAt(desk, 'Bo')).open(done.location)).text).not.toContain('is added');
});

test('a form never sends its user to another site', async () => {
  const ada = await operatorAt(await onCall());
  for (const back of ['https://elsewhere.example/', '//elsewhere.example', '/.//elsewhere.example']) {
    const { location } = await (
      await ada.ask('/desk/ibex/enter/holidays', { date: DAY, working: 'true', back })
    ).confirm();
    expect(location).toMatch(/^\/desk\?done=/);
  }
});

test("a change starts from the row that is there, is dated, and keeps a colleague's change to a field that it leaves alone", async () => {
  const desk = await onCall();
  const [ada, bo] = [await operatorAt(desk), await operatorAt(desk, 'Bo')];
  const old = await ada.open('/desk/ibex/enter/members?member=SOUTH');
  expect(formOn(old.markup).fields).toMatchObject({ name: 'South Trading', from: DAY });
  await enter(bo, 'members?member=SOUTH', { name: 'South Trading AD' });
  const { text } = await old.send({ type: 'general' });
  expect([text, text]).toEqual([
    expect.stringContaining('type none general'),
    expect.not.stringContaining('name South'),
  ]);
  expect((await old.send({ name: 'South Ltd' })).text).toContain('name South Trading AD South Ltd');
  expect((await old.send({ email: 'nobody' })).text).toMatch(/E-mail addresses.*"nobody" is not an e-mail address/);
});

test('a deposit that is entered adds to a full list, and a return takes a part of it or all', async () => {
  const desk = await onCall({ 'ibex/conventions.csv': 'collateral\nfull-list\n' });
  const ada = await operatorAt(desk);
  await enter(ada, 'deposit', { id: 'n1', account: 'N-1', amount: '20000', deposited_on: DAY });
  expect(north(await desk.run('2026-10-02')).collateral).toBe('30000.00');
  const item = 'return?id=n0&account=N-1';
  expect((await (await ada.open(`/desk/ibex/enter/${item}`)).send({ part: '10,000.01' })).text).toContain(
    'Only 10,000.00 EUR is held',
  );
  await enter(ada, item, { part: '2,500.00' });
  expect(north(await desk.run('2026-10-02')).collateral).toBe('27500.00');
  await desk.run('2026-10-03');
  await enter(ada, item, {});
  expect(north(await desk.run('2026-10-03')).collateral).toBe('20000.00');
  expect([north(await desk.run(DAY)).collateral, north(await desk.run('2026-10-02')).collateral]).toEqual([
    '30000.00',
    '27500.00',
  ]);
});

test('a parameter is set by its label, and its preview has no name of a parameter or a column', async () => {
  const desk = await onCall();
  const asked = await (await (await operatorAt(desk)).open('/desk/ibex/enter/parameters?name=dayFactor')).send({
    value: '3',
  });
  expect(asked.text).toContain('required 25,000.00 EUR 37,500.00 EUR');
  expect(asked.text).not.toContain('dayFactor');
  await asked.confirm();
  expect(north(await desk.run(DAY)).required).toBe('37500.00');
});

test('every entry form of every market opens, in words', async () => {
  const ada = await operatorAt(await openDesk());
  for (const { name } of MARKETS) {
    for (const [, path] of (await ada.open(`/desk/${name}/enter`)).markup.matchAll(/href="([^"]+\/enter\/[^"]+)"/g)) {
      const { status, text } = await ada.open(path);
      expect(`${path} ${status} ${text.match(/.{0,40}(`|ballast |undefined| --\w)/) ?? ''}`).toBe(`${path} 200 `);
    }
  }
});

test('a mapping is corrected in place, with an optional column and codes, and is remembered', async () => {
  const desk = await openControls();
  await desk.run(DAY);
  const ada = await operatorAt(desk);
  const HEADER = 'Ref,account,Art,amount,Booked,Checked,Return Date\n';
  const rows = 'a,N-1,Μετρητά,5000,2026-09-01,2026-09-02,2026-09-20\nb,N-1,ΜΕΤΡΗΤΑ,700,2026-09-01,2026-09-02,\n';
  const headers = await ada.ask('/desk/ibex/upload', fileOf('collateral', 'a.csv', HEADER + rows));
  expect(formOn(headers.markup).fields).toMatchObject({
    'header id': 'Ref',
    'header deposited_on': 'Booked',
    'header released_on': 'Return Date',
  });
  expect((await headers.send({ 'header deposited_on': 'Return Date' })).text).toMatch(/chosen twice|Μετρητά/);
  const codes = await headers.send({ 'header deposited_on': 'Checked' });
  const names = [...codes.markup.matchAll(/<select name="(code [^"]+)"/g)].map(([, name]) => name);
  expect(names).toHaveLength(1);
  await (await codes.send({ [names[0]]: 'cash' })).confirm();
  expect(north(await desk.run(DAY)).collateral).toBe('10700.00');
  expect((await ada.open('/desk/ibex/file?name=ibex/collateral/a.csv')).text).toContain('cash 700 EUR 2026-09-02');
  const next = await ada.ask(
    '/desk/ibex/upload',
    fileOf('collateral', 'b.csv', `${HEADER}c,N-1,Μετρητά,5,2026-09-01,2026-09-02,\n`),
  );
  expect(next.text).toContain('10,700.00 EUR 10,705.00 EUR');
});

test('a file that could be read is still asked about a column that it seems to have under another name', async () => {
  const ada = await operatorAt(await onCall());
  const file = 'id,account,kind,amount,deposited_on,Return Date\nx,N-1,cash,500000,2026-09-01,2026-09-20\n';
  const asked = await ada.ask('/desk/ibex/upload', fileOf('collateral', 'x.csv', file));
  expect(formOn(asked.markup).fields['header released_on']).toBe('Return Date');
  expect((await asked.send()).text).not.toContain('510,000');
});

test('each version of a file has its own hash and author, and can be downloaded, withdrawn and restored', async () => {
  const desk = await onCall();
  const [ada, bo] = [await operatorAt(desk), await operatorAt(desk, 'Bo')];
  const content = (amount) => `id,account,kind,amount,deposited_on\nn1,N-1,cash,${amount},${DAY}\n`;
  const held = async () => north(await desk.run(DAY)).collateral;
  await (await ada.ask('/desk/ibex/upload', fileOf('collateral', 'n.csv', content(1000)))).confirm();
  await (await bo.ask('/desk/ibex/upload', fileOf('collateral', 'n.csv', content(2000)))).confirm();
  const path = '/desk/ibex/versions?name=ibex/collateral/n.csv';
  const page = await (await (await ada.open(path)).send({ reason: 'Wrong' }, 'withdraw')).confirm();
  expect(page.text).toMatch(/Version 2 withdrawn.*From Bo.*Withdrawn by Ada.*Wrong.*Version 1 counts.*From Ada/);
  expect(await held()).toBe('11000.00');
  const [second, first] = [...page.markup.matchAll(/<pre>(\w{64})/g)].map(([, hash]) => hash);
  expect(await ada.text('/desk/ibex/files?csv=1')).toContain(`Ada,${first}`);
  expect(await ada.text(`/desk/ibex/download?name=ibex/collateral/n.csv&sha256=${second}`)).toBe(content(2000));
  expect((await (await page.send({ reason: 'Right after all' }, 'restore')).confirm()).text).toMatch(
    /Version 2 counts.*From Bo.*Restored by Ada/,
  );
  expect(await held()).toBe('12000.00');
});

test('a file of the folder that is restored stays so at the next run, and one that is gone comes as its rows', async () => {
  const desk = await onCall();
  const file = 'ibex/trades/north.csv';
  desk.drop({ [file]: marginOf(26_000, DAY) });
  await desk.run(DAY);
  const ada = await operatorAt(desk);
  const page = await ada.open(`/desk/ibex/versions?name=${file}`);
  expect(
    await ada.text(`/desk/ibex/download?name=${file}&sha256=${formOn(page.markup, 'restore').fields.sha256}`),
  ).toContain('2026-10-02,t,N-1,day-ahead,buy,250');
  await (await page.send({ reason: 'Wrong export' }, 'restore')).confirm();
  expect(north(await desk.run(DAY)).required).toBe('25000.00');
});

test('a market that is set up on the pages is not run and mails no member until it goes live', async () => {
  const desk = await openDesk();
  const ada = await operatorAt(desk);
  await enter(ada, 'members', { member: 'NORTH', name: 'North Power', email: 'old@north.example' });
  await enter(ada, 'members?member=NORTH', { email: 'risk@north.example' });
  await enter(ada, 'accounts', { account: 'N-1', member: 'NORTH' });
  for (const [name, value] of [
    ['riskIndicator', '50'],
    ['dayFactor', '2'],
  ])
    await enter(ada, `parameters?name=${name}`, { value, from: '2026-01-01' });
  const trades = marginOf(25_000, '2026-09-25', '2026-10-03').flatMap((row) => [
    row,
    { ...row, segment: 'intraday', quantity_mwh: 0 },
  ]);
  await (await ada.ask('/desk/ibex/upload', fileOf('trades', 't.csv', csv(trades)))).confirm();
  const scripted = await desk.run(DAY);
  expect([scripted.markets, scripted.warnings, kindsTo(scripted, 'north')]).toEqual([
    {},
    [expect.stringContaining('being set up')],
    [],
  ]);
  expect((await ada.open('/desk')).text).toContain('is not live');
  await enter(ada, 'deposit', { id: 'n0', account: 'N-1', amount: '10000', deposited_on: '2026-09-01' });
  const first = await (await ada.open('/desk/ibex/setup')).send({ date: DAY });
  expect([first.text, kindsTo({ mail: await desk.newMail() }, 'north')]).toEqual([
    expect.stringMatching(/15,000.00 EUR by.*1 letter/),
    [],
  ]);
  expect((await first.confirm()).text).toContain('IBEX is live');
  expect(kindsTo({ mail: await desk.newMail() }, 'north')).toEqual(['call-opened']);
});

test('the columns of a price file are mapped in place', async () => {
  const ada = await operatorAt(await onCall());
  const asked = await ada.ask('/desk/ibex/upload', fileOf('prices', 'p.csv', 'date,Base,Volume\n2026-09-30,90,900\n'));
  expect(formOn(asked.markup).fields['header price']).toBe('Base');
  await (await asked.send()).confirm();
  expect((await ada.open('/desk/ibex/file?name=ibex/prices/p.csv')).text).toMatch(/2026-09-30.* 90 /);
});

test('a file that cannot be read says why, without a word of the command line, and leaves nothing behind', async () => {
  const ada = await operatorAt(await onCall());
  const rows = 'id,account,kind,amount,deposited_on\nx,N-1,cash,much,2026-10-01\ny,N-1,cash,5,03/04/2026\n';
  const { status, text } = await ada.ask('/desk/ibex/upload', fileOf('collateral', 'x.csv', rows));
  expect([status, text]).toEqual([
    400,
    expect.stringMatching(/x.csv, line 2: amount: "much".*line 3: deposited on.*Add or change, Conventions/),
  ]);
  expect(text).not.toMatch(/ballast | --/);
  expect((await ada.open('/desk/ibex/files')).text).not.toContain('x.csv');
});

test('a guarantee is entered with its bank, and at AGCS for a member', async () => {
  const desk = await openDesk(agcsFiles([0, 0, 0]));
  const held = async () =>
    Number((await desk.run('2026-10-08')).markets.agcs.requirements.find(({ member }) => member === 'M2').collateral);
  desk.drop({ 'agcs/issuers/new.csv': 'issuer,country,rating\nNew Bank,AT,A\n' });
  const before = await held();
  const form = await (await operatorAt(desk)).open('/desk/agcs/enter/guarantee?member=M2');
  const fields = { id: 'G9', amount: '30,000.00', deposited_on: '2026-10-08', expires_on: '2029-12-31' };
  expect((await form.send(fields)).text).toMatch(/Issuer.*is needed/);
  await (await form.send({ ...fields, issuer: 'New Bank' })).confirm();
  expect((await held()) - before).toBe(30_000);
});
