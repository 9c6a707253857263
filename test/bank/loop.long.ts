import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SMTPServer } from 'smtp-server';
import { describe, expect, onTestFinished, test } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { houseFile, IBAN, statement } from '../../examples/generate/bank.ts';
import { useStack, withRunDue } from '../aws/support/ibex-desk.ts';
import { readQr } from '../mail/qr.ts';
import { ballast } from '../support/command.ts';
import { parseMail, scratchFolder, writeFiles } from '../support/desk.ts';
import { REFERENCE } from '../support/facts.ts';
import { marginOf, smallMarket } from '../support/small-market.ts';

const HOUSE = { 'ibex/house.csv': houseFile('Example Clearing', '2026-10-01') };
const ofKind = (mail, kind) => mail.find((one) => one.kind === kind);

/** The member scans the letter's code, and the bank books what it says. */
function payBy(letter, day) {
  const code = letter.attachments.find(({ contentType }) => contentType === 'image/png');
  const [, , , , , name, iban, amount, , reference] = readQr(code.content).split('\n');
  expect([name, iban]).toEqual(['Example Clearing', IBAN]);
  expect(letter.text).toContain(reference);
  return { 'ibex/bank/statement.xml': statement(day, 0, [{ amount: amount.slice(3), text: reference }]) };
}

test('on one machine, a call goes by SMTP, is paid, and is closed by the statement', async () => {
  const mail = [];
  const server = new SMTPServer({
    ...{ authOptional: true, disableReverseLookup: true, closeTimeout: 50 },
    onData: async (stream, _, done) =>
      done(null, mail.push(await parseMail(Buffer.concat(await stream.toArray()))) && 'OK'),
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => new Promise((done) => server.close(done)));
  const [drops, state] = ['drops', 'state'].map((name) => join(scratchFolder(), name));
  const smtp = [
    '--smtp',
    `smtp://127.0.0.1:${server.server.address().port}`,
    '--sender',
    'a@house.example',
    '--operator',
    'b@house.example',
  ];
  const run = (date) => ballast('run', drops, '--date', date, '--state', state, ...smtp);

  writeFiles(drops, smallMarket({ ...HOUSE, 'ibex/trades/north.csv': marginOf(25_000, '2026-10-01', '2026-10-02') }));
  expect((await run('2026-10-01')).code).toBe(0);
  const call = ofKind(mail, 'call-opened');
  expect(call.text).toMatch(
    /15,000.00[\s\S]*Of which in cash[\s\S]*Friday 2026-10-02 11:00 Sofia time[\s\S]*AT61 1904[\s\S]*risk@clearing.example/,
  );
  expect(call.text).not.toMatch(/\.csv|riskIndicator|\d\.\d{3}/);
  writeFiles(drops, payBy(call, '2026-10-02'));
  expect((await run('2026-10-02')).stdout).toContain('closed by collateral');
  expect(ofKind(mail, 'call-met').text).toContain('Thank you');
});

describe('on a stack', () => {
  const deploy = useStack();

  test('the bundled handlers do the same', async () => {
    const aws = await deploy();
    await aws.upload(HOUSE);
    await withRunDue(aws);
    await aws.settle();
    await aws.upload(payBy(ofKind(await aws.newMail(), 'call-opened'), '2026-10-01'));
    await aws.settle();
    expect(ofKind(await aws.newMail(), 'call-met').text).toContain('Thank you');
  });
});

const SCHEMA = `${REFERENCE}bank-statements/schemas/camt.053.001.02.xsd`;

test.skipIf(!existsSync(SCHEMA))('these statements are valid by their schema', async () => {
  const isValid = async (xml) => (await validateXML({ xml, schema: readFileSync(SCHEMA, 'utf8') })).valid;
  const xml = statement('2026-10-02', 0, [
    { amount: 5, text: 'RF', payer: 'A' },
    { amount: -5, text: 'RF', isReversal: true },
  ]);
  expect([await isValid(xml), await isValid(xml.replace('<BkTxCd/>', ''))]).toEqual([true, false]);
});
