import { describe, expect, it } from 'vitest';
import { ENGLISH } from '../../../shared/wording/voice.ts';
import { days } from './days.ts';
import { D, flows, invoice, member, pledged, run } from './tables.ts';

const collateral = [pledged('P', 'A', '60000')];
const unpaid = (amount, more = {}) => [
  invoice('2026-08', '0', '2026-09-08'),
  invoice('2025-05', amount, '2026-09-08', { clearing: 'final', paid_on: undefined, ...more }),
];

describe('4: deadlines', () => {
  it('gives open positions a calendar day, and the rest four banking days', () => {
    expect(run({ collateral, invoices: unpaid('75000') }, '2026-10-23').demands).toEqual([
      { amount: '15000.00', due: '2026-10-24T15:00:00+02:00', basis: 'open positions', rule: 'stricter' },
      // Monday the 26th is Austria's national day, and the clocks have gone back.
      { amount: '25000.00', due: '2026-10-30T15:00:00+01:00', basis: 'collateral requirement' },
    ]);
  });
});

describe('4: a shortfall that is not covered', () => {
  it('brings a reminder, two banking days of grace, and then the right to terminate', () => {
    const on = days('2026-10-09', () => ({ collateral }));
    const reminder = { amount: '40000.00', remindedOn: '2026-10-07', graceEnds: '2026-10-09T15:00:00+02:00' };
    expect(on['2026-10-06'].escalations).toEqual([]);
    expect(on['2026-10-08']).toMatchObject({ kinds: [], escalations: [{ reminder, terminationPossibleSince: null }] });
    expect(on['2026-10-09']).toMatchObject({
      kinds: ['grace-expired', 'termination-possible'],
      escalations: [{ blockingPossibleSince: null, terminationPossibleSince: reminder.graceEnds }],
    });
  });

  it('starts the grace period only when the reminder can be sent', () => {
    const gap = flows('A1').filter(({ gas_day }) => gas_day !== '2026-10-06');
    const on = days('2026-10-09', (day) => (day === '2026-10-07' ? { collateral, allocations: gap } : { collateral }));
    expect(on['2026-10-08'].kinds).toEqual([]);
    expect(on['2026-10-09'].escalations[0].reminder).toMatchObject({
      remindedOn: '2026-10-08',
      graceEnds: '2026-10-12T15:00:00+02:00',
    });
  });

  it.each([
    ['a day that is caught up', { unmailed: ['2026-10-07'] }],
    ['a run before the deadline on its day', { time: '10:00' }],
  ])('does not start the grace period with %s', (_, how) => {
    const { escalations, kinds } = days('2026-10-10', () => ({ collateral }), how)['2026-10-10'];
    expect(escalations[0].reminder).toMatchObject({ remindedOn: '2026-10-08', graceEnds: '2026-10-12T15:00:00+02:00' });
    expect(kinds).toEqual([]);
  });

  it('keeps a grace period that was mailed through days that are not', () => {
    const on = days('2026-10-09', () => ({ collateral }), { unmailed: ['2026-10-08'] });
    expect(on['2026-10-09'].escalations[0].terminationPossibleSince).toBe('2026-10-09T15:00:00+02:00');
  });

  it('allows a block the next day for open positions, and still reminds of the rest', () => {
    const on = days('2026-10-08', () => ({ collateral, invoices: unpaid('75000') }));
    const missed = '2026-10-02T15:00:00+02:00';
    expect(on[D].escalations).toEqual([]);
    expect(on['2026-10-02']).toMatchObject({
      kinds: ['blocking-possible'],
      escalations: [{ reminder: null, blockingPossibleSince: missed, terminationPossibleSince: missed }],
    });
    expect(on['2026-10-07']).toMatchObject({
      kinds: ['reminder'],
      escalations: [{ reminder: { amount: '25000.00' } }],
    });
    expect(on['2026-10-08'].kinds).toEqual([]);
    const [overdue] = on['2026-10-07'].mail.filter(({ kind }) => kind === 'call-overdue');
    expect(JSON.stringify(ENGLISH.blocks(overdue.blocks))).toContain('reminder under section 4: 25,000.00 EUR');
  });

  it('allows a block when open positions pass the collateral inside an overdue call', () => {
    const on = days('2026-10-09', (day) => ({ collateral, ...(day >= '2026-10-08' && { invoices: unpaid('75000') }) }));
    expect(on['2026-10-08']).toMatchObject({
      kinds: ['positions-uncovered'],
      escalations: [{ blockingPossibleSince: null }],
    });
    expect(on['2026-10-09'].escalations[0].blockingPossibleSince).toBe('2026-10-09T15:00:00+02:00');
  });
});

describe('4: blocks, terminations and credits', () => {
  const covered = [...collateral, pledged('Q', 'A', '40000', { deposited_on: '2026-10-03' })];

  it('says when a block is to be lifted, and announces both ends of it', () => {
    const on = days('2026-10-04', () => ({
      collateral: covered,
      blocks: [{ member: 'A', blocked_on: '2026-10-02', lifted_on: '2026-10-04' }],
    }));
    expect(on[D]).toMatchObject({ blocks: [], kinds: ['blocked', 'blocked'] });
    expect(on['2026-10-02']).toMatchObject({ blocks: [{ canBeLifted: false }], kinds: [] });
    expect(on['2026-10-03']).toMatchObject({
      blocks: [{ canBeLifted: true }],
      kinds: ['block-can-be-lifted'],
    });
    expect(on['2026-10-04']).toMatchObject({ blocks: [], kinds: ['block-lifted', 'block-lifted'] });
  });

  it('announces a termination, and does not offer it again', () => {
    const on = days('2026-10-09', () => ({ collateral, members: [member('A', { terminated_on: '2026-10-08' })] }));
    expect([on[D].kinds, on['2026-10-09'].kinds]).toEqual([['terminated', 'terminated'], []]);
  });

  it('withholds credits until the call is met', () => {
    const on = days('2026-10-04', () => ({ collateral: covered, invoices: unpaid('-1234.5') }));
    expect(on['2026-10-02'].withheldCredits).toMatchObject([{ member: 'A', amount: '1234.50' }]);
    expect(on['2026-10-03']).toMatchObject({ withheldCredits: [], kinds: ['credits-freed', 'credits-freed'] });
    expect(on['2026-10-04'].kinds).toEqual([]);
  });
});

describe('6: an unpaid invoice', () => {
  it('has no grace period before its reminder is mailed', () => {
    const files = { collateral: [pledged('P', 'A', '100000')], invoices: unpaid('500', { due_on: '2026-09-15' }) };
    const on = days('2026-10-06', () => files, { unmailed: [D] });
    expect([D, '2026-10-02', '2026-10-05', '2026-10-06'].map((day) => on[day].kinds)).toEqual([
      [],
      ['payment-reminder'],
      [],
      ['realisation-possible'],
    ]);
  });

  it('brings a reminder when first seen late, and the right to realise two banking days after that', () => {
    const on = days('2026-10-05', () => ({
      collateral: [pledged('P', 'A', '100000')],
      invoices: unpaid('500', { due_on: '2026-09-15' }),
    }));
    expect(on[D].kinds).toEqual(['payment-reminder']);
    expect(on['2026-10-04'].kinds).toEqual([]);
    expect(on['2026-10-05'].kinds).toEqual(['realisation-possible']);
  });
});
