import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { proRata } from '../../../shared/clearing/defaults/pro-rata.ts';
import { addDays } from '../../../shared/core/day.ts';
import { decimal } from '../../../shared/core/money.ts';
import { D, flows, group, member, parameter, pledged, run } from './tables.ts';

// The checks count in whole cents, as bigints.
const euros = (cents) => `${cents / 100n}.${`${cents % 100n}`.padStart(2, '0')}`;
const centsOf = (money) => BigInt(money.replace('.', ''));
const total = (values) => values.reduce((a, b) => a + b, 0n);
const totalOf = (rows, field) => total(rows.map((row) => centsOf(row[field])));
const amount = (max) => fc.oneof(fc.bigInt({ min: 0n, max: 20n }), fc.bigInt({ min: 0n, max }));

describe('pro rata', () => {
  it('adds up, respects each cap, is within a cent of exact, and ignores the order', () => {
    const property = fc.property(amount(10n ** 13n), fc.array(amount(10n ** 12n), { maxLength: 12 }), (loss, caps) => {
      const entries = caps.map((cap, i) => [`M${i}`, decimal(euros(cap))]);
      const result = proRata(decimal(euros(loss)), new Map(entries));
      const shares = entries.map(([id]) => centsOf(result.get(id).toFixed(2)));
      const whole = total(caps);
      const [shared] = [loss, whole].sort((a, b) => Number(a - b));
      expect(total(shares)).toBe(shared);
      for (const [i, share] of shares.entries()) {
        expect(share).toBeLessThanOrEqual(caps[i]);
        if (whole > 0n) expect([0n, 1n]).toContain(share - (shared * caps[i]) / whole);
      }
      expect(proRata(decimal(euros(loss)), new Map(entries.toReversed()))).toEqual(result);
    });
    fc.assert(property, { seed: 4, numRuns: 500 });
  });
});

const IDS = ['A', 'B', 'C', 'E'];
const day = fc.integer({ min: 0, max: 9 }).map((days) => addDays('2026-10-05', days));
const which = fc.constantFrom('X', 'Y');
const scenario = fc.record({
  basics: fc.array(amount(20_000_000n), { minLength: 4, maxLength: 4 }),
  deposits: fc.array(fc.tuple(fc.constantFrom(...IDS), amount(15_000_000n)), { maxLength: 8 }),
  claims: fc.tuple(amount(70_000_000n), amount(70_000_000n)),
  transfers: fc.array(fc.tuple(which, fc.constantFrom('C', 'E'), day, amount(8_000_000n)), { maxLength: 4 }),
  enforced: fc.array(fc.tuple(which, fc.constantFrom('C', 'E'), day), { maxLength: 3 }),
  received: fc.array(fc.tuple(which, day, amount(30_000_000n)), { maxLength: 4 }),
});

const tablesOf = ({ basics, deposits, claims, transfers, enforced, received }) => ({
  members: IDS.map((id) => member(id)),
  accounts: IDS.map((id) => group(id, id)),
  allocations: flows('A', {}, {}, '2026-09-30', '2026-10-15'),
  invoices: [],
  'starting-estimates': IDS.map((account) => ({ account, amount: '0' })),
  parameters: IDS.map((id, i) => parameter('minimumPerGroup', euros(basics[i]), { member: id })),
  collateral: deposits.map(([id, cents], i) => pledged(`P${i}`, id, euros(cents))),
  defaults: [
    { id: 'X', member: 'A', amount: euros(claims[0]), reminded_on: '2026-09-21', defaulted_on: D },
    { id: 'Y', member: 'B', amount: euros(claims[1]), reminded_on: '2026-09-21', defaulted_on: '2026-10-02' },
  ],
  contributions: [
    ...transfers.map(([id, who, date, cents]) => ({
      default: id,
      member: who,
      date,
      source: 'transfer',
      amount: euros(cents),
    })),
    ...enforced.map(([id, who, date]) => ({ default: id, member: who, date, source: 'collateral' })),
  ],
  recoveries: received.map(([id, received_on, cents], i) => ({
    default: id,
    id: `${i}`,
    received_on,
    amount: euros(cents),
  })),
});

describe('two overlapping defaults', () => {
  it('neither make nor lose money', () => {
    const property = fc.property(scenario, (given) => {
      const { sections, requirements } = run(tablesOf(given), '2026-10-15');
      expect(JSON.stringify(sections.defaults)).not.toMatch(/"-\d/);
      let realised = 0n;
      for (const waterfall of sections.defaults) {
        const { shares, recoveries, id } = waterfall;
        const [claim, own, uncovered, owed] = ['amount', 'ownCollateral', 'uncovered', 'owed'].map((field) =>
          centsOf(waterfall[field]),
        );
        const received = total(given.received.filter(([to]) => to === id).map(([, , cents]) => cents));
        const transferred = total(
          given.transfers.filter(([to]) => to === id && shares.length > 0).map(([, , , cents]) => cents),
        );
        const surplus = totalOf(recoveries, 'surplus');
        expect(own + totalOf(shares, 'share') + uncovered).toBe(claim);
        expect(own + received - surplus + owed).toBe(claim);
        // What came in, less what went out again, with what is still to come, is the claim.
        const cameIn = own + transferred + totalOf(shares, 'realised') + received;
        const wentOut = totalOf(shares, 'repaid') + totalOf(shares, 'overpaid') + surplus;
        expect(cameIn - wentOut + totalOf(shares, 'owing') + uncovered - totalOf(recoveries, 'toUncovered')).toBe(
          claim,
        );
        for (const part of shares) {
          expect(centsOf(part.share)).toBeLessThanOrEqual(given.basics[IDS.indexOf(part.member)]);
          expect(centsOf(part.repaid)).toBeLessThanOrEqual(centsOf(part.transferred) + centsOf(part.realised));
          if (owed === 0n) expect(centsOf(part.repaid) + centsOf(part.setOff)).toBe(centsOf(part.share));
        }
        if (shares.length > 0)
          expect(requirements.find((row) => row.member === waterfall.member).collateral).toBe('0.00');
        realised += own + totalOf(shares, 'realised');
      }
      expect(totalOf(requirements, 'collateral') + realised).toBe(total(given.deposits.map(([, cents]) => cents)));
    });
    fc.assert(property, { seed: 4, numRuns: 150 });
  });

  it('give an earlier day the same result whatever happened later', () => {
    const property = fc.property(scenario, day, (given, date) => {
      const all = tablesOf(given);
      const then = {
        ...all,
        contributions: all.contributions.filter((row) => row.date <= date),
        recoveries: all.recoveries.filter((row) => row.received_on <= date),
      };
      expect(run(all, date).sections).toEqual(run(then, date).sections);
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });
});
