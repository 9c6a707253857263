import { describe, expect, it } from 'vitest';
import { ENGLISH, english } from '../../../shared/wording/voice.ts';
import { days } from './days.ts';
import { D, flows, group, invoice, member, pledged, run } from './tables.ts';

// Three idle members, each with 100,000. A owes 190,000, so its default leaves 45,000 each to B and C.
const IDS = ['A', 'B', 'C'];
const [D2, D3] = ['2026-10-02', '2026-10-03'];
const settled = IDS.map((id) => invoice('2026-08', '0', '2026-09-08', { member: id }));
const debit = (more = {}) => invoice('2026-08', '190000', '2026-09-09', { id: 'I', paid_on: undefined, ...more });
const market = {
  members: IDS.map((id) => member(id)),
  accounts: IDS.map((id) => group(`${id}1`, id, { metered: false })),
  allocations: IDS.flatMap((id) => flows(`${id}1`)),
  invoices: [...settled, debit()],
  collateral: IDS.map((id) => pledged(`P${id}`, id, '100000')),
};
const declared = (amount, more = {}) => ({
  defaults: [{ id: 'X', member: 'A', amount, reminded_on: '2026-09-29', defaulted_on: D, ...more }],
});
/** Each step's files stand from its day on. */
const story = (to, steps) =>
  days(to, (day) => Object.assign({}, market, ...Object.entries(steps).map(([from, files]) => from <= day && files)));
const told = ({ mail }, to, kind) =>
  JSON.stringify(
    mail
      .filter((one) => one.kind === kind && (one.to.member ?? one.to) === to)
      .map((one) => ({ ...one, subject: english(one.subject), blocks: ENGLISH.blocks(one.blocks) })),
  );

describe('an unpaid invoice that vanishes', () => {
  const thenComes = (files) => story(D3, { [D2]: { invoices: settled }, [D3]: files });

  it("is its member's gap for as long as it is gone, and the call stands", () => {
    const on = thenComes({});
    for (const day of [on[D2], on[D3]]) {
      expect(day.gaps).toMatchObject([{ holders: [{ member: 'A' }], nil: { from: '2026-09-09', member: 'A' } }]);
      expect(day.calls).toMatchObject([{ member: 'A', amount: '280000.00' }]); // 2 × 190,000 − 100,000
    }
  });

  it.each([
    ['is back', { invoices: market.invoices }, 1],
    ['is paid', { invoices: [...settled, debit({ paid_on: D3 })] }, 1],
    ['is zero', { invoices: [...settled, debit({ amount: '0' })] }, 0],
    ['is denied', { 'nil-returns': [{ dataset: 'invoices', from: '2026-09-09', member: 'A' }] }, 0],
  ])('is no gap once it %s', (_, files, calls) => {
    expect(thenComes(files)[D3]).toMatchObject({ status: 'complete', calls: { length: calls } });
  });

  it('is no longer followed as a debt once it is paid', () => {
    const on = story(D3, { [D2]: { invoices: [...settled, debit({ paid_on: D2 })] }, [D3]: { invoices: settled } });
    expect(on[D3].status).toBe('complete');
  });
});

describe("a default's claim", () => {
  it.each([
    ['names a member without debts', declared('190000', { member: 'B' }), 'B'],
    ['is over five times the debts', declared('950000.01'), 'A'],
  ])('waits if it %s', (_, files, who) => {
    const result = run({ ...market, ...files });
    expect(result).toMatchObject({ sections: { defaults: [] }, gaps: [{ holders: [{ member: who }] }] });
    expect(result.requirements.map(({ collateral }) => collateral)).toEqual(Array(3).fill('100000.00'));
  });

  it.each([declared('950000'), declared('5000000', { uninvoiced: '4810000' })])(
    'is applied within reason (%#)',
    (files) => {
      expect(run({ ...market, ...files })).toMatchObject({
        gaps: [],
        sections: { defaults: [{ shared: '200000.00' }] },
      });
    },
  );

  it('stands as it was when it is raised beyond reason', () => {
    const day = story(D2, { [D]: declared('190000'), [D2]: declared('190000000') })[D2];
    expect(day).toMatchObject({ status: 'incomplete', defaults: [{ shared: '90000.00' }] });
  });

  it('brings only a warning where no invoices are on file', () => {
    const estimates = IDS.map((id) => ({ account: `${id}1`, amount: '0' }));
    const result = run({ ...market, ...declared('190000'), invoices: [], 'starting-estimates': estimates });
    expect(result).toMatchObject({ gaps: [], sections: { defaults: [{ shared: '90000.00' }] } });
    expect(result.warnings).toContainEqual(expect.stringContaining('no invoices are on file'));
  });
});

describe('a further default of the same member', () => {
  const [first] = declared('190000').defaults;
  const withSecond = (more = {}, own = {}) => ({
    defaults: [
      { ...first, ...own },
      { ...first, id: 'Y', ...own, ...more },
    ],
  });
  const imbalanced = { allocations: IDS.flatMap((id) => flows(`${id}1`, { imbalance_mwh: id === 'A' ? '200' : '0' })) };

  it.each([
    ['on the same day', { [D]: withSecond() }],
    ['on a later day', { [D]: declared('190000'), [D2]: withSecond({ reminded_on: '2026-09-30', defaulted_on: D2 }) }],
    ['under an id that sorts first', { [D]: declared('190000'), [D2]: withSecond({ id: 'W' }) }],
    ['in part', { [D]: withSecond({ amount: '1000' }) }],
    ['beside open positions', { [D]: { ...withSecond(), ...imbalanced } }],
    ['as uninvoiced', { [D]: withSecond({}, { uninvoiced: '190000' }) }],
    ['where no invoices are on file', { [D]: { ...withSecond(), invoices: [] } }],
  ])('waits if it enters the same debt again %s', (_, steps) => {
    const day = story(D2, steps)[D2];
    expect(day.defaults).toMatchObject([{ id: 'X', shared: '90000.00' }]);
    expect(day.gaps).toMatchObject([{ holders: [{ member: 'A' }], text: expect.stringContaining('default X') }]);
  });

  it.each([
    [
      'has an invoice of its own',
      { ...withSecond({ amount: '40000' }), invoices: [...market.invoices, debit({ id: 'J', amount: '40000' })] },
      '130000',
    ],
    [
      'is given as uninvoiced',
      withSecond({ amount: '40000', uninvoiced: '40000', reminded_on: '2026-09-28' }),
      '130000',
    ],
    ['takes the place of one that is withdrawn', withSecond({ amount: '190000' }, { amount: '0' }), '90000'],
  ])('is applied if it %s', (_, files, shared) => {
    const day = story(D2, { [D]: declared('190000'), [D2]: files })[D2];
    expect(day.gaps).toEqual([]);
    expect(day.defaults.reduce((total, one) => total + Number(one.shared), 0)).toBe(Number(shared));
  });
});

describe('a share that B has transferred', () => {
  const transfer = { default: 'X', member: 'B', date: D, source: 'transfer', amount: '45000' };
  const thenClaims = (amount, more = {}) =>
    story(D3, { [D]: { ...declared('190000'), contributions: [transfer], ...more }, [D2]: declared(amount) });

  it.each(['0', '100000'])('is owed back when the claim becomes %s, and C is promised nothing', (amount) => {
    const on = thenClaims(amount);
    expect(told(on[D2], 'B', 'default-corrected')).toContain('We owe you 45,000.00 EUR');
    expect(told(on[D2], 'C', 'default-corrected')).toContain('is withdrawn, and you need pay nothing."');
    expect(told(on[D2], 'operator', 'refund-due')).toContain('45,000.00 EUR is owed back to B');
    const owedBack = [{ member: 'B', amount: '45000.00' }];
    expect(on[D3]).toMatchObject({ status: 'complete', events: [], kinds: [], defaults: [{ owedBack }] });
  });

  it('is owed back as far as the share is lowered', () => {
    expect(told(thenClaims('140000')[D2], 'B', 'liability-share')).toMatch(/paid back to you\W+25,000\.00/);
  });

  it('is owed back less what a recovery has returned, while realised collateral counts again', () => {
    const day = thenClaims('0', {
      contributions: [transfer, { default: 'X', member: 'C', date: D, source: 'collateral' }],
      recoveries: [{ default: 'X', received_on: D, amount: '30000' }],
    })[D2];
    expect(day).toMatchObject({ status: 'complete', defaults: [{ owedBack: [{ member: 'B', amount: '30000.00' }] }] });
    expect(told(day, 'C', 'default-corrected')).toContain('30,000.00 EUR that was realised counts');
    expect(day.requirements[2].collateral).toBe('100000.00');
  });
});

it('does not add to a reminder what a recovery puts back to a deadline that has passed', () => {
  const on = story('2026-10-16', {
    '2026-10-08': declared('190000', { defaulted_on: '2026-10-08' }),
    '2026-10-13': { recoveries: [{ default: 'X', received_on: '2026-10-13', amount: '30000' }] },
  });
  const { escalations, mail } = on['2026-10-13'];
  expect(escalations[0].reminders).toMatchObject([
    { amount: '190000.00', remindedOn: '2026-10-07' },
    { amount: '30000.00', remindedOn: '2026-10-13', graceEnds: '2026-10-15T15:00:00+02:00' },
  ]);
  expect(mail.map(({ kind }) => kind)).not.toContain('call-rescheduled');
  expect(told(on['2026-10-15'], 'A', 'grace-expired')).toContain('and 30,000.00 EUR is still overdue');
});
