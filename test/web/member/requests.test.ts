import { expect, test } from 'vitest';
import { agcsFiles, enexclearFiles, ibexFiles, lines } from '../../desk/support.ts';
import { manualClock } from '../../support/store.ts';
import { treasurer } from './support.ts';

/** M2 must hold 2,000 and has 50,000. */
function atEnExClear(language = 'en') {
  const files = {
    ...enexclearFiles(),
    'enexclear/members.csv': lines(
      'member,name,email,language',
      'M1,One,one@x.example,en',
      `M2,Two,two@x.example,${language}`,
    ),
    'enexclear/collateral/more.csv': lines('id,account,kind,amount,deposited_on', 'C3,A2,cash,45000,2026-01-05'),
  };
  const clock = manualClock('2026-10-01T18:00+03:00');
  return treasurer(files, 'enexclear', 'M2', '2026-10-01', { clock }).then((member) => ({ ...member, clock }));
}

test('"10.000" is asked about, the answer is shown before anything is filed, and two clicks are one request', async () => {
  const { ask, csv, read } = await atEnExClear();
  const unclear = await ask('/releases', { holder: 'A2', amount: '10.000' });
  expect([unclear.status, unclear.text]).toEqual([400, expect.stringContaining('Write 10,000.00 or 10.00.')]);
  const asked = await ask('/releases', { holder: 'A2', amount: '10,000' });
  expect(asked.text).toMatch(/10,000.00 EUR.*We would allow it, and return it on 2026-10-02/);
  expect(await read('/releases')).toContain('no request');
  for (const page of await Promise.all([asked.confirm(), asked.confirm()]))
    expect(page).toContain('We have your request');
  expect((await csv('/releases')).slice(1)).toEqual([expect.stringContaining(',cash,10000.00,allowed,2026-10-02,')]);
});

test("a preview has nothing of another member's, though the run that it tries would call that one", async () => {
  const { clock, site, home } = await atEnExClear();
  // By then M1's guarantee has stopped counting.
  clock.set('2026-10-06T10:00+03:00');
  const own = await site.signIn({ market: 'enexclear', member: 'M2' });
  const page = await (await own.post(`${home}/releases?ask=1`, { holder: 'A2', amount: '49000' })).text();
  expect(page).toContain('We would refuse it');
  expect(page).not.toMatch(/\b(M1|A1|One)\b|55,000/);
});

test('answers are latest first, and one that was taken back says so everywhere', async () => {
  const { ask, csv, clock, read } = await atEnExClear();
  for (const [minute, amount] of ['300', '100', '500', '200'].entries()) {
    clock.set(`2026-10-01T18:0${minute + 1}+03:00`);
    await (await ask('/releases', { holder: 'A2', amount })).confirm();
  }
  const rows = async () => (await csv('/releases')).slice(1).map((row) => row.split(','));
  const [id] = (await rows())[2];
  expect(await (await ask('/releases/take-back', { id, holder: 'A2' })).confirm()).toContain('taken back by you');
  expect((await rows()).map((row) => `${row[2]} ${row[3]}`)).toEqual([
    ...['200.00 allowed', '500.00 allowed', '100.00 taken back', '300.00 allowed'],
  ]);
  for (const path of ['', '/letters', '/releases', '/days/2026-10-01/statement.html'])
    expect(await read(path)).not.toContain('refused');
});

test('a part of stored gas is asked for in MWh', async () => {
  const gas = lines('id,member,kind,quantity_mwh,deposited_on', 'GAS,M2,gas,5000,2026-10-01');
  const prices = lines('date,price', ...['09-07', '09-14', '09-21', '09-28', '10-05'].map((day) => `2026-${day},40`));
  const files = { ...agcsFiles([0, 0, 0]), 'agcs/collateral/gas.csv': gas, 'agcs/prices.csv': prices };
  const { ask, csv, read } = await treasurer(files, 'agcs', 'M2', '2026-10-08');
  expect(await read('/releases')).toContain('gas GAS (5,000 MWh)');
  for (const wrong of [
    { item: 'GAS', amount: '1200' },
    { item: 'C', quantity: '1200' },
  ])
    expect((await ask('/releases', { holder: 'M2', ...wrong })).text).toContain('Ask for stored gas in MWh');
  expect((await ask('/releases', { holder: 'M2', item: 'GAS' })).text).toContain('all of this item');
  await (await ask('/releases', { holder: 'M2', item: 'GAS', quantity: '1200.5' })).confirm();
  const grouped = await ask('/releases', { holder: 'M2', item: 'GAS', quantity: '1,000' });
  expect([grouped.status, grouped.page]).toEqual([200, expect.stringMatching(/1,000(\s|&#160;)MWh/)]);
  expect((await csv('/releases'))[1]).toMatch(/^W-\w+,GAS,,allowed,.*,1200.5,1200.5,M2,2026-10-08$/);
  expect(await read()).toMatch(/Coming back to you Release W-\w+: 1,200.5 MWh/);
});

test('a threshold of 0.75 is not taken as 0.75%', async () => {
  const { ask, own, home, read } = await atEnExClear();
  expect((await ask('/threshold', { percent: '0.75' })).text).toContain('If you mean 75%, write 75.');
  expect((await own.post(`${home}/threshold`, { percent: '0.75' })).status).toBe(400);
  expect(await read('/settings')).toContain('passes 80%');
  await (await ask('/threshold', { percent: '75 %' })).confirm();
  expect(await read('/settings')).toContain('passes 75%');
});

test('a dispute is confirmed first, and two clicks bring one letter', async () => {
  const { ask, desk, markup } = await treasurer(
    ibexFiles('2026-10-10', 7, () => 200),
    'ibex',
    'M1',
    '2026-10-15',
  );
  const [, call] = /name="call" value="([^"]+)"/.exec(await markup());
  const asked = await ask('/dispute', { call, reason: 'Not our trade' });
  expect(await desk.newMail()).toEqual([]);
  for (const _ of [1, 2]) expect(await asked.confirm()).toContain('Your dispute is on record');
  expect((await desk.newMail()).filter(({ to }) => to.includes('one@x.example'))).toHaveLength(1);
});

test.each([
  ['el', '10.000', '10.000,00 EUR', '10,000'],
  ['de', '10.000,5', '10.000,50 EUR', '10,000'],
  ['bg', '10 000,50', '10 000,50 EUR', '10,000'],
  ['sq', '10000,5', '10 000,50 EUR', '10,000'],
])('in %s, %s is %s, and %s is asked about', async (language, typed, shown, unclear) => {
  const { ask } = await atEnExClear(language);
  const asked = await ask('/releases', { holder: 'A2', amount: typed });
  expect(asked.text).toContain(shown);
  expect(asked.page).toContain(`<html lang="${language}">`);
  expect((await ask('/releases', { holder: 'A2', amount: '49000' })).text).not.toMatch(/\b(the|would)\b/i);
  const again = await ask('/releases', { holder: 'A2', amount: unclear });
  expect([again.status, again.text]).toEqual([400, expect.stringMatching(/10[. ]000,00 \S+ 10,00\./)]);
});
