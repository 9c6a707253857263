import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { browsing, operatorAt } from '../web/forms/support.ts';
import { siteOf } from '../web/support.ts';
import { BALANCES, balance, CASH, cash, guarantee, member, openHouse } from './house.ts';

const W = 'http://schemas.openxmlformats.org/wordprocessingml/2006/main';
const TYPES = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/></Types>`;

/** A Word document of one paragraph, with a run for each piece of text. */
function docx(...runs) {
  const body = runs.map((text) => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`).join('');
  const document = `<w:document xmlns:w="${W}"><w:body><w:p>${body}</w:p></w:body></w:document>`;
  return Buffer.from(zipSync({ '[Content_Types].xml': strToU8(TYPES), 'word/document.xml': strToU8(document) }));
}

const LETTER = guarantee('G1', 'A1', 40_000, '2027-06-30');

test("a member gets the house's form filled in, and only with what is its own", async () => {
  const house = await openHouse({
    'members.csv': [{ ...member('M1'), name: 'Aster & <Sons> {iban}' }, member('M2')],
    'collateral.csv': [...CASH, LETTER, guarantee('G2', 'A2', 1, '2027-06-30')],
    'forms/extension.docx': docx(
      'For {member_',
      'name}: {guarantee} of {amount} {currency}, ',
      '{expires_on} to {new_expires_on}. {iban}',
    ),
  });
  expect((await house.day('2026-11-02')).status).toBe('complete');
  const own = browsing(await siteOf(house).signIn({ market: 'enexclear', member: 'M1' }));
  const home = '/markets/enexclear/members/M1/forms';
  expect((await own.open(home)).text).toMatch(/Extension of a guarantee.*G1/);
  const reply = await own.get(`${home}/filled?form=extension&guarantee=G1&until=2027-12-31&amount=`);
  const xml = strFromU8(unzipSync(new Uint8Array(await reply.arrayBuffer()))['word/document.xml']);
  expect(xml.replace(/<[^>]+>/g, '')).toBe(
    'For Aster &amp; &lt;Sons&gt; {iban}: G1 of 40,000.00 EUR, 2027-06-30 to 2027-12-31. ……………………',
  );
  for (const query of [
    'form=extension&guarantee=G2',
    'form=extension&account=A2',
    'form=guarantee',
    'form=extension&until=x',
  ])
    expect((await own.get(`${home}/filled?${query}`)).status, query).toBe(400);
});

test.each([
  ['guarantee.docx', docx('{membr_name}'), 'Did you mean {member_name}?'],
  ['guarantee.docx', docx('For {member_name'), 'A brace has no partner'],
  ['guarantee.docx', 'a,b\n1,2\n', 'not a Word document'],
  ['letter.docx', docx('Hello'), 'must begin with that of a form'],
])('the form %s is rejected with its cause', async (name, content, cause) => {
  const house = await openHouse({ [`forms/${name}`]: content });
  expect((await house.day('2026-11-02')).rejected[0].errors[0].message).toContain(cause);
});

test('the desk accepts a guarantee, demands one at risk, and sees dues, joiners and leavers', async () => {
  const house = await openHouse({
    'collateral.csv': [
      cash('C1', 'A1', 10_000),
      CASH[1],
      { ...LETTER, expires_on: '2026-11-16' },
      guarantee('G2', 'A2', 5, '2027-06-30', { pending: 'yes' }),
    ],
    'contributions.csv': [balance('M1', 70_000), BALANCES[1]],
  });
  await house.day('2026-11-02');
  await house.day('2026-11-09', {
    'members/m3.csv': [member('M3')],
    'events.csv': [{ date: '2026-11-09', kind: 'exit', member: 'M2' }],
  });
  const desk = await operatorAt(house);
  const today = (await desk.open('/desk')).text;
  for (const item of [
    'G1 of M1',
    'G2 of M2 awaits its check',
    'Overdue: the contribution of M1',
    'M3 may not start yet',
  ])
    expect(today).toContain(item);
  expect((await desk.open('/desk/enexclear/fund')).text).toMatch(/M1 100,000.00 70,000.00 30,000.00 .*Overdue/);
  expect((await desk.open('/desk/enexclear/joining')).text).toMatch(
    /M3 .*None yet Open .*M2 .*100,000.00 EUR is still required/,
  );

  const pending = await desk.open('/desk/enexclear/guarantees?id=G2');
  const accepted = await (await pending.send({ action: 'accept' }, '/guarantee')).confirm();
  expect(accepted.text).toContain('Guarantee G2 is accepted.');

  const atRisk = await desk.open('/desk/enexclear/guarantees?id=G1');
  await (await atRisk.send({ amount: '40,000.00' }, '/demand')).confirm();
  const { text, markup } = await desk.open('/desk/enexclear/guarantees');
  expect(text).toMatch(
    /40,000.00 EUR under G1 with the bank .*must pay by 2026-11-12.* G2 .*5.00 5.00 2027-06-30 Accepted/,
  );
  const letter = await desk.get(/href="([^"]*letter\?[^"]*)"/.exec(markup)[1]);
  expect((await letter.text()).slice(0, 5)).toBe('%PDF-');
});

test('the desk accepts an extension that awaited its check', async () => {
  const extension = { ...LETTER, from: '2026-11-02', expires_on: '2028-06-30', pending: 'yes' };
  const house = await openHouse({ 'collateral.csv': [...CASH, LETTER, extension] });
  await house.day('2026-11-03');
  const browser = await operatorAt(house);
  expect((await browser.open('/desk')).text).toContain('It counts on its old terms');
  const page = await browser.open('/desk/enexclear/guarantees?id=G1');
  expect(page.text).toContain('40,000.00 EUR until 2028-06-30');
  await (await page.send({ action: 'accept' }, '/guarantee')).confirm();
  expect((await house.day('2026-11-04')).guarantees).toMatchObject([{ expiresOn: '2028-06-30' }]);
});
