import { describe, expect, it } from 'vitest';
import { english } from '../../../shared/wording/voice.ts';
import { days } from './days.ts';
import { D, flows, group, invoice, item, member, parameter, pledged, run } from './tables.ts';

// Three idle members, each with a basic collateral of 100,000. A's default leaves 80,000.
const IDS = ['A', 'B', 'C'];
const declared = (amount, more = {}) => ({
  id: 'X',
  member: 'A',
  amount,
  uninvoiced: amount,
  reminded_on: '2026-09-29',
  defaulted_on: D,
  ...more,
});
const paid = (who, date, source, amount) => ({ default: 'X', member: who, date, source, amount });
const market = {
  members: IDS.map((id) => member(id)),
  accounts: IDS.map((id) => group(`${id}1`, id, { metered: false })),
  allocations: IDS.flatMap((id) => flows(`${id}1`)),
  invoices: IDS.map((id) => invoice('2026-08', '0', '2026-09-08', { member: id })),
  collateral: IDS.map((id) => pledged(`P${id}`, id, '100000')),
  defaults: [declared('180000')],
};
const sharesOf = (day, index = 0) => day.defaults[index].shares.map(({ share }) => share);
/** The market, with some files changed from the second day on. */
const thenChanged = (changes, to = '2026-10-03', first = {}) =>
  days(to, (day) => ({ ...market, ...first, ...(day > D && changes) }));

describe('a default', () => {
  it('asks for no window, and gives no event, once it is in the ledger', () => {
    const invoices = [...market.invoices, ...IDS.map((id) => invoice('2026-09', '0', '2026-10-03', { member: id }))];
    const files = { ...market, invoices, contributions: [paid('B', '2026-10-02', 'collateral')] };
    const without = { ...market, invoices, defaults: [] };
    const later = (tables) => days('2026-10-04', () => tables)['2026-10-04'];
    expect(later(files).windows).toEqual(later(without).windows);
    expect(later(files)).toMatchObject({ events: [], kinds: [], defaults: [{ shared: '80000.00' }] });
    const late = days('2026-10-04', (day) => (day === '2026-10-04' ? files : without))['2026-10-04'];
    expect(late.windows.length).toBeGreaterThan(later(without).windows.length);
  });

  it('is shared out again only when its own row changes, and each member hears', () => {
    const parameters = [parameter('minimumPerGroup', '300000', { member: 'C' })];
    expect(sharesOf(thenChanged({ parameters })['2026-10-02'])).toEqual(['40000.00', '40000.00']);
    const on = thenChanged({ parameters, defaults: [declared('140000')] });
    expect(sharesOf(on['2026-10-02'])).toEqual(['10000.00', '30000.00']);
    expect(on['2026-10-02'].kinds).toEqual(['default', 'default', 'liability-share', 'liability-share']);
    expect(on['2026-10-03'].kinds).toEqual([]);
  });

  it('stands when its row vanishes, and is withdrawn by an amount of 0', () => {
    const gone = thenChanged({ defaults: [] })['2026-10-02'];
    expect(gone).toMatchObject({ status: 'incomplete', defaults: [{ shared: '80000.00' }] });
    const withdrawn = thenChanged({ defaults: [declared('0')] })['2026-10-02'];
    expect(withdrawn.kinds).toEqual(Array(3).fill('default-corrected'));
    expect(withdrawn.requirements[0].collateral).toBe('100000.00');
    expect(withdrawn.met).toMatchObject([{ member: 'A' }]);
  });

  it("waits with its shares for a liable member's data, and counts their deadline from then", () => {
    const allocations = market.allocations.filter((row) => row.account !== 'C1' || row.gas_day !== '2026-08-10');
    const on = days('2026-10-05', (day) => ({ ...market, ...(day < '2026-10-05' && { allocations }) }));
    expect(on[D]).toMatchObject({ calls: [{ member: 'A' }], defaults: [{ unshared: '80000.00', shares: [] }] });
    expect(on['2026-10-02'].events.filter(({ kind }) => kind === 'default')).toEqual([]);
    expect(on['2026-10-05'].defaults).toMatchObject([
      { shared: '80000.00', contributionsDue: '2026-10-09T15:00:00+02:00' },
    ]);
  });

  it.each([
    ['still owes', [], '60000.00'],
    ['was realised', [paid('B', '2026-10-02', 'collateral')], '60000.00'],
    ['has transferred', [paid('B', '2026-10-02', 'transfer', '40000')], '100000.00'],
  ])('caps the next share of a member that %s', (_, contributions, share) => {
    const defaults = [declared('180000'), declared('900000', { id: 'Y', member: 'C', defaulted_on: '2026-10-05' })];
    const on = days('2026-10-05', () => ({ ...market, defaults, contributions }));
    expect(sharesOf(on['2026-10-05'], 1)).toEqual([share]);
  });

  it('makes a member liable in full again after its top-up', () => {
    const { sections } = run(
      {
        ...market,
        defaults: [declared('180000'), declared('900000', { id: 'Y', member: 'C', defaulted_on: '2026-10-05' })],
        contributions: [paid('B', '2026-10-02', 'collateral')],
        collateral: [...market.collateral, pledged('T', 'B', '40000', { deposited_on: '2026-10-03' })],
      },
      '2026-10-05',
    );
    expect(sharesOf(sections, 1)).toEqual(['100000.00']);
  });

  it.each([
    ['to its balance', '70000', '70000.00', 0],
    ['to anything else', '90000', '60000.00', 1],
  ])('is deducted once from a row that is edited %s', (_, amount, collateral, warnings) => {
    const edited = { collateral: [pledged('PA', 'A', amount), ...market.collateral.slice(1)] };
    const day = thenChanged(edited, '2026-10-02', { defaults: [declared('30000')] })['2026-10-02'];
    expect(day.requirements[0].collateral).toBe(collateral);
    expect(day.warnings.filter((text) => text.includes('restore the row'))).toHaveLength(warnings);
  });

  it('brings no urging while a file that may hold the payment is rejected', () => {
    const invoices = [
      ...market.invoices,
      invoice('2026-07', '500', '2026-08-08', { member: 'B', paid_on: undefined, due_on: '2026-08-20' }),
    ];
    const on = days('2026-10-08', () => ({ ...market, invoices }), {
      rejected: ['2026-10-05', '2026-10-06', '2026-10-07'],
    });
    const urged = (day) => on[day].kinds.filter((kind) => /realisation-possible|contribution-overdue/.test(kind));
    expect(['2026-10-05', '2026-10-07'].flatMap(urged)).toEqual([]);
    expect(urged('2026-10-08')).toEqual(['contribution-overdue', 'contribution-overdue', 'realisation-possible']);
  });

  it('is not announced if it was over before the first run', () => {
    const defaults = [declared('30000', { reminded_on: '2026-09-08', defaulted_on: '2026-09-10' })];
    const on = days('2026-10-02', () => ({ ...market, defaults }), { rejected: [D] });
    expect(on['2026-10-02']).toMatchObject({ kinds: [], defaults: [{ ownCollateral: '30000.00' }] });
  });

  it.each([
    ['in part', '30000', {}],
    ['in full, and released', '60000', { released_on: '2026-10-02' }],
  ])('that takes an item %s does not undo a payment of the same day', (_, amount, more) => {
    const collateral = [pledged('P', 'A', '60000', more), pledged('Q', 'A', '40000', { deposited_on: '2026-10-02' })];
    const on = days('2026-10-02', () => ({ collateral, defaults: [declared(amount, { defaulted_on: '2026-10-02' })] }));
    expect(on['2026-10-02'].calls[0].tranches).toMatchObject([
      { amount: `${amount}.00`, basis: 'top-up after realisation', due: '2026-10-08T15:00:00+02:00' },
    ]);
  });
});

describe('a release', () => {
  const collateral = [pledged('P', 'A', '150000')];
  const ask = (id, amount, requested_on = D, more = {}) => ({
    id,
    member: 'A',
    requested_on,
    collateral: 'P',
    amount,
    ...more,
  });
  const answers = (day) => day.releases.map(({ id, decision }) => `${id} ${decision}`);

  it('is not free again, however long it takes to leave', () => {
    const releases = [ask('1', '40000'), ask('2', '40000', '2026-10-20')];
    const left = [...collateral, pledged('P', 'A', '110000', { from: '2026-10-21' })];
    const on = days('2026-10-22', () => ({ collateral: left, releases }));
    expect(on['2026-10-19'].requirements[0].extra.releasable).toBe('10000.00');
    expect(answers(on['2026-10-20'])).toEqual(['1 allowed', '2 refused']);
    expect(on['2026-10-21']).toMatchObject({
      kinds: ['release-returned'],
      requirements: [{ extra: { releasable: '10000.00' } }],
    });
    expect(on['2026-10-22']).toMatchObject({ kinds: [], releases: [] });
  });

  it.each([
    [
      'a guarantee lapses',
      {
        collateral: [
          ...collateral,
          item('G', 'guarantee', { amount: '50000', issuer: 'Bank', expires_on: '2028-10-01' }),
        ],
      },
    ],
    [
      'more is demanded',
      {
        collateral: [pledged('P', 'A', '200000')],
        parameters: [parameter('additionalCollateral', '50000', { member: 'A', from: '2026-10-02' })],
      },
    ],
  ])('is refused if %s before the return', (_, files) => {
    expect(run({ ...files, releases: [ask('1', '60000')] }).sections.releases).toMatchObject([
      { decision: 'refused', reason: 'The requirement would be short by 10,000.00 EUR on 2026-10-02.' },
    ]);
  });

  it('is revoked, with a word to the operator, when cover no longer holds', () => {
    const parameters = [parameter('additionalCollateral', '20000', { member: 'A' })];
    const on = days('2026-10-02', (day) => ({
      collateral,
      releases: [ask('1', '40000')],
      ...(day > D && { parameters }),
    }));
    expect(on['2026-10-02'].kinds).toEqual(['release-refused', 'release-revoked']);
  });

  const stored = item('S', 'gas', { quantity_mwh: '2000' });
  it.each([
    [{ amount: '40000' }, 'allowed', ['40000.00', '40000.00', null, null], '40,000.00 EUR of collateral P'],
    [{ amount: '140000' }, 'refused', ['140000.00', null, null, null], '140,000.00 EUR of collateral P'],
    [{}, 'refused', ['150000.00', null, null, null], 'all that is left of collateral P (150,000.00 EUR)'],
    [{ collateral: 'S', quantity_mwh: '1200.5' }, 'allowed', [null, null, '1200.5', '1200.5'], '1,200.5 MWh of'],
    [{ collateral: 'S' }, 'allowed', [null, null, '2000', '2000'], 'collateral S (2,000 MWh)'],
    [{ collateral: 'S', amount: '5' }, 'refused', ['5.00', null, null, null], '5.00 EUR of collateral S'],
    [{ collateral: 'U' }, 'allowed', [null, null, null, null], 'all that is left of collateral U on'],
    [{ collateral: 'none' }, 'refused', [null, null, null, null], 'collateral none. No item of this id'],
  ])('says how much %j is', (asked, decision, [amount, amountToReturn, quantityMwh, quantityToReturnMwh], words) => {
    const held = [...collateral, stored, pledged('U', 'A', '7000', { currency: 'USD' })];
    const day = days(D, () => ({ collateral: held, releases: [ask('1', undefined, D, asked)] }))[D];
    expect(day.releases).toMatchObject([{ decision, amount, amountToReturn, quantityMwh, quantityToReturnMwh }]);
    expect(english(day.mail.find(({ kind }) => kind === `release-${decision}`).blocks[0].text)).toContain(words);
  });

  it('keeps its size while an item leaves in steps', () => {
    const rows = [
      ...[...collateral, stored],
      { ...stored, from: '2026-10-02', quantity_mwh: '500', released_on: '2026-10-03' },
    ];
    const on = days('2026-10-03', () => ({
      collateral: rows,
      releases: [ask('1', undefined, D, { collateral: 'S' })],
    }));
    expect(on['2026-10-02'].releases).toMatchObject([{ quantityMwh: '2000', quantityToReturnMwh: '500' }]);
    expect(on['2026-10-03'].releases).toMatchObject([
      { decision: 'returned', amount: null, quantityMwh: '2000', quantityToReturnMwh: null },
    ]);
  });

  it('gets an answer when the data is complete, or when it has waited too long', () => {
    const gap = flows('A1').filter(({ gas_day }) => gas_day !== '2026-09-30');
    const waitingUntil = (last) =>
      days('2026-10-16', (day) => ({
        collateral,
        releases: [ask('1', '1')],
        ...(day <= last && { allocations: gap }),
      }));
    expect(waitingUntil('2026-10-02')['2026-10-03'].kinds).toEqual(['release-allowed']);
    expect(answers(waitingUntil('2026-10-16')['2026-10-16'])).toEqual(['1 refused']);
  });
});

describe('other readings', () => {
  it('reports margin-call cash as due for release once as much has come in other kinds', () => {
    const due = (amount) => {
      const collateral = [
        pledged('P', 'A', '70000', { deposited_on: '2026-08-01' }),
        item('C', 'cash', { amount: '30000' }),
        pledged('Q', 'A', amount, { deposited_on: '2026-09-20' }),
      ];
      const { sections, notices } = run({ collateral });
      return [sections.marginCallCash[0].dueForRelease, notices.map(({ kind }) => kind)];
    };
    expect(due('29999')).toEqual(['0.00', []]);
    expect(due('30000')).toEqual(['30000.00', ['cash-to-release']]);
  });

  it("takes a group's row from its day", () => {
    const files = {
      accounts: [group('A1', 'A'), group('A1', 'A', { from: '2026-10-02', balanced_daily: true })],
      allocations: flows('A1', { exit_nominated_mwh: '1000' }),
    };
    // 1,000 × 0.5 × 40, and then 1,000 × 0.1 × 40.
    expect([D, '2026-10-02'].map((day) => run(files, day).methods.allocations)).toEqual(['20000.00', '4000.00']);
  });

  it('says that an unpaid invoice without a due day cannot be reminded', () => {
    const invoices = [invoice('2026-08', '500', '2026-09-08', { paid_on: undefined })];
    expect(run({ invoices }).warnings).toEqual([expect.stringContaining('until it has a due_on')]);
  });

  it("holds only the member whose group's day is missing, until a nil return", () => {
    const allocations = market.allocations.filter((row) => row.account !== 'B1' || row.gas_day !== '2026-09-15');
    const files = { ...market, defaults: [], collateral: [], allocations };
    const called = (day) => day.mail.filter(({ kind }) => kind === 'call-opened').map(({ to }) => to.member);
    const nil = { 'nil-returns': [{ dataset: 'allocations', from: '2026-09-15', account: 'B1' }] };
    const on = days('2026-10-02', (day) => ({ ...files, ...(day > D && nil) }));
    expect([called(on[D]), called(on['2026-10-02'])]).toEqual([['A', 'C'], ['B']]);
  });
});
