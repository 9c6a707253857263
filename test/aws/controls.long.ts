import { expect, it } from 'vitest';
import { callStack } from '../../cli/stack/call-stack.ts';
import { houseFile, statement } from '../../examples/generate/bank.ts';
import { runsLog } from '../../shared/jobs/run/book.ts';
import { entriesOf } from '../../shared/storage/log.ts';
import { ballast } from './support/command.ts';
import { ALFA, BETA, IBEX, told, trades, useStack, withRunDue } from './support/ibex-desk.ts';
import { CONFIG, STACK } from './support/template.ts';

const deploy = useStack({ ...CONFIG, markets: { ibex: {} } });

it("raises a review's alarm, and sends the call that waited on it with a sweep after 120 minutes", async () => {
  const aws = await withRunDue(await deploy());
  await aws.settle();
  expect(aws.watchedBy('Review-ibex').at(-1)).toBe(0);
  await aws.newMail();
  const sweep = async (time) => {
    await aws.fire('IBEX: sweep', `2026-10-02T${time}:00+03:00`);
    await aws.settle();
    return told(await aws.newMail());
  };
  const slip = trades(100).map((row) =>
    row.account === 'B1' && row.delivery_day > '2026-10-01' ? { ...row, quantity_mwh: 100_000 } : row,
  );
  aws.setTime('2026-10-02T16:59:00+03:00');
  await aws.upload({ 'ibex/trades/october.csv': slip });
  await aws.settle(['ingest']);
  await aws.fire('IBEX: daily', '2026-10-02T17:00:00+03:00');
  expect(await sweep('17:00')).not.toContain(`call-opened ${BETA}`);
  expect(aws.watchedBy('Review-ibex').at(-1)).toBe(1);
  expect(await sweep('18:55')).toEqual([]);
  expect(await sweep('19:05')).toContain(`call-opened ${BETA}`);
});

it('gives SES no letter of a rehearsal', async () => {
  const aws = await deploy();
  await aws.upload(IBEX);
  await aws.settle();
  await aws.newMail();
  await aws.fire('IBEX: daily', '2026-10-02T17:00:00+03:00');
  aws.setTime('2026-10-01T12:01:00+03:00');
  await aws.settle();
  expect(await entriesOf(aws.store.table, runsLog('ibex'))).toMatchObject([
    { data: { rehearsal: true, letters: [expect.any(String)] } },
  ]);
  expect(aws.log.join()).toMatch(/"log":"runs#ibex"[^}]*"sent":[1-9]/);
  expect(await aws.newMail()).toEqual([]);
});

it('assigns a payment from the command line, which meets the call', async () => {
  const aws = await withRunDue(await deploy(), {
    ...IBEX,
    'ibex/house.csv': houseFile('IBEX', '2026-10-01'),
    'ibex/bank/first.xml': statement('2026-10-01', 60_000, [{ amount: 6_000, text: 'For our account' }]),
  });
  await aws.settle();
  expect(told(await aws.newMail())).toContain(`call-opened ${ALFA}`);
  const listed = JSON.parse((await ballast(aws, `payments --market ibex --stack ${STACK} --json`)).stdout);
  const command = `payment ${listed.markets.ibex.unmatched[0].id} assign --to A1 --market ibex --reason phoned --stack ${STACK}`;
  expect(await ballast(aws, command)).toMatchObject({ code: 0, stderr: '' });
  await aws.settle();
  expect(told(await aws.newMail())).toContain(`call-met ${ALFA}`);
});

it('carries out a default that is uploaded, and tells only the defaulter', async () => {
  const aws = await withRunDue(await deploy());
  await aws.settle();
  await aws.newMail();
  aws.setTime('2026-10-02T16:59:00+03:00');
  await aws.upload({
    'ibex/unpaid.csv': [{ account: 'A1', settlement_day: '2026-10-02', amount: 12_500 }],
    'ibex/defaults.csv': [{ id: 'D1', member: 'ALFA', amount: 12_500, defaulted_on: '2026-10-02' }],
  });
  await aws.settle(['ingest']);
  await aws.fire('IBEX: daily', '2026-10-02T17:00:00+03:00');
  await aws.settle();
  const mail = await aws.newMail();
  expect(told(mail)).toContain(`default ${ALFA}`);
  expect(told(mail).join()).not.toContain(BETA);
  // Its 10,000 of cash leaves 2,500.
  expect(mail.map(({ subject }) => subject).join()).toContain('2,500.00 EUR left after its collateral');
});

it('makes no token where there is no login area', async () => {
  await deploy();
  await expect(callStack(STACK, 'token', { operator: 'me' })).rejects.toThrow('no login area');
});
