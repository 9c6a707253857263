import { houseFile, statement } from '../../../examples/generate/bank.ts';
import { personIn } from '../../../shared/jobs/access/subject.ts';
import { readCatalog } from '../../../shared/jobs/ingest/catalog.ts';
import { perform } from '../../../shared/jobs/operations/index.ts';
import { stage } from '../../../shared/jobs/operations/upload.ts';
import { takeFeedback } from '../../../shared/jobs/send/feedback.ts';
import { MARKETS } from '../../../shared/markets/index.ts';
import { enexclearFiles } from '../../desk/support.ts';
import { CALL, marginOf, onCall, openControls } from '../../jobs/controls-support.ts';
import { openDesk } from '../../support/desk.ts';
import { cash } from '../../support/small-market.ts';
import { siteOf } from '../support.ts';
import { fileOf, formOn } from './support.ts';

// A case for each form, by its route. It gives the `desk` and the `fields`, and where they differ from the usual: `who`
// sends it (an operator; on a member's route, NORTH), the `steps` of its path, and `addsAnother` if a colleague who
// confirms the same effect afterwards rightly does it a second time, or `storesNothing`.

const MEMBER = '/markets/:market/members/:member';
const reason = 'Checked';
const DEPOSIT = 'id,account,kind,amount,deposited_on\nn1,N-1,cash,4000,2026-10-01\n';
const OPENING = 'ibex/collateral/opening.csv';

const onCallWith =
  (fields, more = {}) =>
  async () => ({ desk: await onCall(), fields, ...more });

const GUARANTEE = 'id,account,kind,amount,deposited_on,expires_on\nG1,N-1,guarantee,1000,2026-01-05,2027-06-30\n';
const withGuarantee = (fields) => async () => ({
  desk: await onCall({ 'ibex/collateral/letter.csv': GUARANTEE }),
  fields,
});

export const hashOf = async ({ store }, file, which = 'latest') =>
  (await readCatalog(store, 'ibex')).files.find(({ name }) => name === file)[which].sha256;

/** 9,000 has come in that names nobody. */
export async function withUnmatched() {
  const desk = await openControls({ 'ibex/house.csv': houseFile('Example Clearing', '2026-10-01') });
  desk.drop({ 'ibex/bank/1.xml': statement('2026-10-01', 87_777, [{ amount: 9000, text: 'Thanks' }]) });
  const [{ id }] = (await desk.run('2026-10-01')).markets.ibex.payments.unmatched;
  return { desk, entry: id };
}

async function withCashToSpare(more = {}) {
  const desk = await openDesk({ ...enexclearFiles(), ...more });
  await desk.run('2026-10-01');
  return { desk, steps: { market: 'enexclear', member: 'M2' } };
}

export const CASES = {
  '/desk/:market/call': onCallWith({ call: CALL, action: 'dispute', reason }),
  '/desk/:market/demand': withGuarantee({ guarantee: 'G1', holder: 'N-1', step: 'make', amount: '400.00' }),
  '/desk/:market/guarantee': withGuarantee({ guarantee: 'G1', action: 'extend', until: '2027-12-31' }),
  '/desk/:market/wording/sentence': onCallWith({ language: 'en', message: 'call-please-post', text: 'Kindly pay:' }),
  '/desk/:market/wording/checked': onCallWith({ language: 'el', who: 'The legal department' }),
  '/desk/:market/void': onCallWith({ from: '2026-10-01', reason }),
  '/desk/:market/close': async () => {
    const desk = await openControls();
    await desk.run('2026-10-01', { from: '2026-09-30' });
    return { desk, fields: { period: '2026-09' } };
  },
  '/desk/:market/upload': onCallWith(fileOf('collateral', 'new.csv', DEPOSIT)),
  '/desk/:market/enter/:what': onCallWith(
    { id: 'n1', account: 'N-1', amount: '4,000.00', deposited_on: '2026-10-01' },
    { steps: { what: 'deposit' } },
  ),
  async '/desk/:market/commit'() {
    const desk = await onCall();
    return {
      desk,
      fields: { dataset: 'collateral', name: 'new.csv', hash: await stage(desk.store, Buffer.from(DEPOSIT)) },
    };
  },
  async '/desk/:market/review'() {
    const desk = await onCall();
    desk.drop({ 'ibex/collateral/slip.csv': [cash('n1', 'N-1', 17_000_000, '2026-10-01')] });
    const [{ id }] = (await desk.run('2026-10-01')).markets.ibex.reviews;
    return { desk, fields: { review: id, action: 'reject', reason } };
  },
  async '/desk/:market/payment'() {
    const { desk, entry } = await withUnmatched();
    return { desk, fields: { entry, action: 'assign', to: 'N-1', amount: '1,000.00', reason } };
  },
  async '/desk/:market/withdraw'() {
    const desk = await onCall();
    desk.drop({ [OPENING]: 'nonsense\n1\n' });
    await desk.run('2026-10-01');
    return { desk, fields: { file: OPENING, sha256: await hashOf(desk, OPENING), reason } };
  },
  async '/desk/:market/restore'() {
    const desk = await onCall();
    const fields = { file: 'ibex/trades/north.csv', sha256: await hashOf(desk, 'ibex/trades/north.csv'), reason };
    await desk.act('withdraw', fields);
    await desk.run('2026-10-01');
    return { desk, fields };
  },
  async '/desk/:market/nil'() {
    const desk = await onCall();
    await desk.run('2026-10-22');
    return { desk, fields: { dataset: 'trades', from: '2026-10-21', until: '2026-10-23', reason } };
  },
  '/desk/:market/release-notices': async () => ({
    desk: await onCall({ 'ibex/trades/bad.csv': 'nonsense\n1\n' }),
    fields: {},
  }),
  async '/desk/:market/resend'() {
    const desk = await openControls({ 'ibex/trades/north.csv': marginOf(25_000, '2026-10-01') });
    const { reference, to } = (await desk.run('2026-10-01')).mail.find(({ kind }) => kind === 'call-opened');
    await takeFeedback(desk.store, reference, {
      outcome: 'bounced',
      bounced: to,
      detail: 'No such user',
      at: '2026-10-01T15:00:00Z',
    });
    return { desk, fields: { reference } };
  },
  async '/desk/:market/go-live'() {
    const desk = await openDesk();
    const rows = [{ member: 'NORTH', name: 'North Power', email: 'risk@north.example' }];
    await perform({ store: desk.store, markets: MARKETS, by: 'Ada' }, 'enter', {
      market: 'ibex',
      dataset: 'members',
      rows,
    });
    return { desk, fields: { date: '2026-10-01' } };
  },
  '/desk/:market/compare/upload': onCallWith(
    { file: new File(['account,required\nN-1,25000\n'], 'ours.csv') },
    { storesNothing: true },
  ),
  '/desk/:market/compare/headers': onCallWith({ account: 'Konto' }, { addsAnother: true }),
  '/desk/access/give': onCallWith({ name: 'Cy', opens: 'desk' }),
  '/desk/access/link': onCallWith({ person: personIn({ operator: 'Bo' }), opens: 'desk' }, { addsAnother: true }),
  async '/desk/access/end'() {
    const desk = await onCall();
    await siteOf(desk).signIn({ operator: 'Cy' });
    return { desk, fields: { person: personIn({ operator: 'Cy' }), reason } };
  },
  [`${MEMBER}/dispute`]: onCallWith({ call: CALL, reason }),
  [`${MEMBER}/threshold`]: onCallWith({ percent: '70' }),
  [`${MEMBER}/releases`]: async () => ({
    ...(await withCashToSpare()),
    ...{ fields: { holder: 'A2', amount: '1,000' }, addsAnother: true },
  }),
  async [`${MEMBER}/releases/take-back`]() {
    const request = 'id,account,requested_on,amount\nR1,A2,2026-10-01,1000\n';
    // It waits, so it can be taken back whatever the day.
    const more = { 'enexclear/releases.csv': request, 'enexclear/positions/bad.csv': 'nonsense\n1\n' };
    return { ...(await withCashToSpare(more)), fields: { id: 'R1', holder: 'A2' } };
  },
  async '/desk/:market/default'() {
    const { desk, steps } = await withCashToSpare({
      'enexclear/unpaid.csv': 'account,settlement_day,amount\nA2,2026-10-01,5000\n',
    });
    await desk.run('2026-10-07');
    return { desk, steps, fields: { member: 'M2', account: 'A2', amount: '5,000.00', reason } };
  },
  [`${MEMBER}/tokens`]: onCallWith({}, { addsAnother: true }),
  async [`${MEMBER}/tokens/revoke`]() {
    const desk = await onCall();
    const own = await siteOf(desk).signIn({ market: 'ibex', member: 'NORTH' });
    await own.post('/markets/ibex/members/NORTH/tokens');
    return { desk, fields: { id: formOn(await own.text('/markets/ibex/members/NORTH/settings'), 'revoke').fields.id } };
  },
};

/** Routes that take a POST and are no form of the desk or of a member. */
export const NO_FORMS = ['/logout', '/login/:link'];
