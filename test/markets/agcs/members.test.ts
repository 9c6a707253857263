import { expect, test } from 'vitest';
import { openDesk } from '../../support/desk.ts';
import { browsing } from '../../web/forms/support.ts';
import { siteOf } from '../../web/support.ts';
import { D, pledged, tables } from './tables.ts';

const deskOf = (files) =>
  openDesk(Object.fromEntries(Object.entries(files).map(([name, rows]) => [`agcs/${name}.csv`, rows])));

test("an unpaid invoice is named in its member's language, in the reminder and on its page", async () => {
  const files = tables({ collateral: [pledged('P', 'A', '100000')] });
  const desk = await deskOf({
    ...files,
    members: files.members.map((row) => ({ ...row, language: 'de' })),
    invoices: [
      { member: 'A', period: '2026-08', clearing: 'first', amount: 500, issued_on: '2026-09-10', due_on: '2026-09-15' },
    ],
  });
  const { subject, text } = (await desk.run(D)).mail.find(({ kind }) => kind === 'payment-reminder');
  const own = browsing(await siteOf(desk).signIn({ market: 'agcs', member: 'A' }));
  const page = await own.open('/markets/agcs/members/A');
  for (const said of [subject, text.replace(/\s+/g, ' '), page.text]) expect(said).toContain('Erstes Clearing 08');
});

test("what a bank pays outside a default moves from a member's guarantee to its cash", async () => {
  const letter = { ...pledged('G', 'A', '40000'), kind: 'guarantee', issuer: 'Bank', expires_on: '2029-06-30' };
  const desk = await deskOf({
    ...tables({ collateral: [pledged('P', 'A', '100000', { issuer: '', expires_on: '' }), letter] }),
    demands: [{ guarantee: 'G', member: 'A', demanded_on: '2026-09-28', amount: 25_000, paid_on: D }],
  });
  const [{ holdings }] = (await desk.run(D)).markets.agcs.requirements;
  expect(holdings.map(({ kind, face }) => `${kind} ${face}`).sort()).toEqual([
    'cash 25000.00',
    'guarantee 15000.00',
    'pledged-cash 100000.00',
  ]);
});
