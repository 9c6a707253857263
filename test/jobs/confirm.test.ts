import { expect, test } from 'vitest';
import { readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { ballast } from '../support/command.ts';
import { contentsOf } from '../support/folders.ts';
import { siteOf } from '../web/support.ts';
import { CALL, marginOf, onCall } from './controls-support.ts';

const cancel = { operation: 'call', input: { call: CALL, action: 'cancel', reason: 'Agreed' } };
const doing =
  ({ store }) =>
  (name, input) =>
    perform({ store, markets: MARKETS, by: 'officer' }, name, input);

test('a dry run gives the effect and stores nothing, and its token acts once', async () => {
  const desk = await onCall();
  await desk.store.close();
  const words = [
    'call',
    CALL,
    'extend',
    '--until',
    '2026-10-06',
    '--reason',
    'Agreed',
    '--state',
    desk.state,
    '--json',
  ];
  const mail = () => Object.keys(contentsOf(`${desk.state}/mail`));
  const before = mail();
  const { effect } = (await ballast(...words, '--dry-run')).json();
  expect(effect).toMatchObject({
    changes: [
      {
        before: expect.stringContaining('15,000.00 EUR by 2026-10-02'),
        after: expect.stringContaining('by 2026-10-06'),
      },
    ],
    letters: expect.arrayContaining([expect.objectContaining({ kind: 'call-extended', member: 'NORTH' })]),
  });
  expect([mail(), (await ballast('calls', '--state', desk.state)).stdout]).toEqual([
    before,
    expect.stringContaining('2026-10-02'),
  ]);
  const [first, second] = [
    await ballast(...words, '--confirm', effect.token),
    await ballast(...words, '--confirm', effect.token),
  ];
  expect([first.code, second.code, second.stdout]).toEqual([0, 0, first.stdout]);
  expect(mail().filter((name) => name.includes('call-extended'))).toHaveLength(1);
  expect((await ballast(...words.with(4, '2026-10-07'), '--confirm', effect.token)).code).toBe(2);
});

test('a token does nothing once the call has grown, and outlasts a run that changes nothing', async () => {
  const desk = await onCall();
  const act = doing(desk);
  const { token } = (await act('preview', cancel)).effect;
  desk.drop({ 'ibex/trades/north.csv': marginOf(65_000, '2026-10-01', '2026-10-09') });
  await desk.run('2026-10-01');
  await expect(act('confirm', { ...cancel, token })).rejects.toThrow(/no longer the one that you were shown/);
  const again = (await act('preview', cancel)).effect;
  expect(again.changes).toMatchObject([{ before: expect.stringContaining('55,000.00'), after: null }]);
  await desk.act('call', { call: CALL, action: 'note' });
  expect((await act('confirm', { ...cancel, token: again.token })).outcome.calls).toEqual([]);
});

test('two confirmations at once act once', async () => {
  const desk = await onCall();
  const dispute = { ...cancel, input: { ...cancel.input, action: 'dispute' } };
  const { token } = (await doing(desk)('preview', dispute)).effect;
  const both = await Promise.all([1, 2].map(() => doing(desk)('confirm', { ...dispute, token })));
  expect(both.map(({ repeated }) => repeated).sort()).toEqual([true, undefined]);
});

test('the effect of a withdrawal is that of the run after it, and a hash takes out only its own version', async () => {
  const desk = await onCall();
  const [act, file] = [doing(desk), 'ibex/trades/north.csv'];
  const counting = async () =>
    (await readCatalog(desk.store, 'ibex')).files.find(({ name }) => name === file).accepted.sha256;
  const first = await counting();
  desk.drop({ [file]: marginOf(65_000, '2026-10-01', '2026-10-09') });
  await desk.run('2026-10-01');
  const input = { file, sha256: await counting() };
  await expect(act('withdraw', { file, sha256: first })).rejects.toThrow(/no longer that version/);
  expect((await act('preview', { operation: 'withdraw', input })).effect).toMatchObject({
    changes: expect.arrayContaining([
      { market: 'ibex', subject: 'N-1', what: 'required', before: '65,000.00 EUR', after: '25,000.00 EUR' },
    ]),
    letters: expect.arrayContaining([expect.objectContaining({ kind: 'call-reduced', member: 'NORTH' })]),
  });
  expect([(await act('withdraw', input)).withdrawn, (await act('withdraw', input)).withdrawn]).toEqual([true, false]);
  expect(await counting()).toBe(first);
});

test('a form of the desk shows its effect first, and a double click on its button does no more', async () => {
  const desk = await onCall();
  const operator = await siteOf(desk).signIn({ operator: 'Ada' });
  const fields = { call: CALL, action: 'dispute', reason: 'By telephone' };
  const page = await (await operator.post('/desk/ibex/call?ask=1', fields)).text();
  expect([page, await desk.newMail()]).toEqual([
    expect.stringMatching(/NORTH[\s\S]*Your dispute[\s\S]*Record the dispute/),
    [],
  ]);
  const [, token] = /name="token" value="([^"]+)"/.exec(page);
  const clicks = [
    await operator.post('/desk/ibex/call', { ...fields, token }),
    await operator.post('/desk/ibex/call', { ...fields, token }),
  ];
  for (const { headers } of clicks)
    expect(await operator.text(headers.get('location'))).toContain(`Call ${CALL} is marked as disputed`);
  expect((await desk.newMail()).filter(({ kind }) => kind === 'call-disputed')).toHaveLength(1);
});
