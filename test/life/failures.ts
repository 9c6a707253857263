import assert from 'node:assert/strict';
import { chanceOf } from '../simulation/chance.ts';
import { clearingHouse } from './live.ts';
import { FIRST, LAST, LIVES, lines, shift, span, total } from './markets.ts';
import { booksOf, centsOf, debtOf, euros } from './reckoning.ts';

// M1 and M2 fail, and pay some of it later. M3 and M4 pay in what they are asked for. M5 does so at once, and leaves.

const NAMES = ['M1', 'M2', 'M3', 'M4', 'M5'];
const accountOf = (member) => member.replace('M', 'A');

function planOf(name, chance) {
  const cents = (least, most) => least * 100 + chance.below((most - least) * 100);
  const hasFund = ['enexclear', 'alpex'].includes(name);
  const pots = {
    members: Object.fromEntries(
      NAMES.map((member) => {
        // M1 is short, so it has a call for the default to replace.
        const cash = member === 'M1' ? cents(1, 500) : cents(110_000, 200_000);
        const guarantee = name === 'agcs' || member === 'M1' ? 0 : cents(1, 30_000);
        return [member, { cash, guarantee, fund: hasFund ? cents(30_000, 60_000) : 0 }];
      }),
    ),
    house: { own: name === 'agcs' ? 0 : cents(0, 20_000), prefunded: name === 'enexclear' ? cents(0, 20_000) : 0 },
  };
  const first = shift(FIRST, 2 + chance.below(6));
  const failures = [
    { id: 'D1', member: 'M1', on: first, claim: cents(90_000, 350_000) },
    { id: 'D2', member: 'M2', on: shift(first, 1 + chance.below(12)), claim: cents(20_000, 600_000) },
  ];
  const recoveries = failures.flatMap(({ id, on, claim }) =>
    [1, 2].map((n) => ({
      id,
      on: shift(on, 4 * n - chance.below(3)),
      amount: 1 + chance.below(Math.floor(claim * 0.6)),
    })),
  );
  return { pots, failures, recoveries, hasFund, leavesOn: name === 'agcs' ? '9' : shift(FIRST, 1 + chance.below(15)) };
}

function openingOf(name, { pots: { members, house }, hasFund }) {
  const life = LIVES[name];
  const owner = (member) => (life.perMember ? member : accountOf(member));
  const resources = [
    ...(name === 'agcs' ? [] : [`houseResources,2026-01-01,${euros(house.own)}`]),
    ...(name === 'enexclear' ? [`prefundedResources,2026-01-01,${euros(house.prefunded)}`] : []),
  ];
  const trading = life.perMember ? NAMES : NAMES.slice(0, -1);
  return {
    ...life.files,
    'members.csv': lines(
      'member,name,email,type',
      NAMES.map((id) => `${id},Member ${id},risk@${id}.example,direct`),
    ),
    'accounts.csv': lines(
      'account,member',
      NAMES.map((id) => `${accountOf(id)},${id}`),
    ),
    'issuers.csv': lines('issuer,ecb_supervised,asset_share_pct', 'Bank,yes,20'),
    [`${life.dataset}/all.csv`]: lines(
      life.header,
      life.sheets.flatMap((sheet) => trading.map((id) => life.row(sheet, accountOf(id), life.perMember ? 0 : 1000))),
    ),
    'collateral/opening.csv': lines(
      `id,${life.perMember ? 'member' : 'account'},kind,amount,deposited_on,issuer,expires_on`,
      NAMES.flatMap((id) => [
        `C${id},${owner(id)},${life.perMember ? 'pledged-cash' : 'cash'},${euros(members[id].cash)},2026-09-01,,`,
        ...(members[id].guarantee
          ? [`G${id},${owner(id)},guarantee,${euros(members[id].guarantee)},2026-09-01,Bank,2028-01-31`]
          : []),
      ]),
    ),
    ...(resources.length > 0 && { 'parameters/resources.csv': lines('name,from,value', resources) }),
    ...(hasFund && {
      'contributions/opening.csv': lines(
        'member,amount',
        NAMES.map((id) => `${id},${euros(members[id].fund)}`),
      ),
    }),
    ...(life.perMember && {
      'invoices.csv': lines(
        'member,period,clearing,amount,issued_on',
        NAMES.map((id) => `${id},2026-09,first,0,2026-10-02`),
      ),
    }),
  };
}

/** What the operator and the members do on a day, as files, and in the books. `flows` is all that comes in or goes out. */
function actsOf(name, plan, books, flows) {
  const isGas = name === 'agcs';
  return (date, { fundDues = [], owedBack = [] }, isQuick) => {
    const files = {};
    const drop = (dataset, header, row) => {
      const path = `${dataset}/${date}.csv`;
      files[path] = `${files[path] ?? lines(header)}${row}\n`;
    };
    const isEventful = [...plan.failures, ...plan.recoveries].some(({ on }) => on === date);
    const restate = (member, change) => {
      books.members[member].fund += change;
      flows.push(change);
      drop('contributions', 'member,from,amount', `${member},${date},${euros(books.members[member].fund)}`);
    };
    // A balance that is typed for the very day of a loss or a recovery does not say whether it is before or after it.
    for (const { member, amount } of isEventful ? [] : fundDues)
      if (member === 'M5') restate(member, centsOf(amount));
      else if (['M3', 'M4'].includes(member) && isQuick())
        restate(member, Math.ceil(centsOf(amount) / (isQuick() ? 1 : 3)));
    for (const { member, what, item, amount, returnOn } of isEventful ? [] : owedBack) {
      if (!returnOn || returnOn > date) continue;
      assert.equal(centsOf(amount), books.members[member][what], `${member} is not owed back what it has of ${what}`);
      if (what === 'fund') restate(member, -centsOf(amount));
      else {
        books.members[member][what] = 0;
        flows.push(-centsOf(amount));
        const terms = what === 'cash' ? ',' : 'Bank,2028-01-31';
        const header = 'id,account,kind,amount,deposited_on,issuer,expires_on,released_on';
        drop('collateral', header, `${item},${accountOf(member)},${what},${amount},2026-09-01,${terms},${date}`);
      }
    }
    for (const one of isEventful ? [] : books.defaults)
      for (const member of ['M3', 'M4'].filter((id) => one.owing[id] > 0 && isQuick())) {
        drop(
          'contributions',
          'default,member,date,source,amount',
          `${one.id},${member},${date},transfer,${euros(one.owing[member])}`,
        );
        one.owing[member] = 0;
      }
    if (date === plan.leavesOn) drop('events', 'date,kind,member', `${date},exit,M5`);
    for (const { id, member, on, claim } of plan.failures) {
      if (!isGas && shift(on, -1) === date)
        drop('unpaid', 'account,settlement_day,amount', `${accountOf(member)},${date},${euros(claim)}`);
      if (on !== date) continue;
      const [columns, cells] = isGas ? [',uninvoiced,reminded_on', `,${euros(claim)},2026-09-25`] : ['', ''];
      drop('defaults', `id,member,amount,defaulted_on${columns}`, `${id},${member},${euros(claim)},${date}${cells}`);
      books.fail(id, member, claim);
      flows.push(-claim);
    }
    for (const { id, amount } of plan.recoveries.filter(({ on }) => on === date)) {
      drop('recoveries', 'default,received_on,amount', `${id},${date},${euros(amount)}`);
      books.recover(id, amount);
      flows.push(amount);
    }
    return files;
  };
}

function checkDefaults(books, { defaults }) {
  assert.equal(defaults.length, books.defaults.length);
  for (const one of books.defaults) {
    const told = defaults.find(({ id }) => id === one.id);
    const { ownFund, resources, shares, prefunded, uncovered } = one.borne;
    const fields = ['ownCollateral', 'ownFundShare', 'houseResources', 'prefundedResources', 'uncovered', 'owed'];
    assert.deepEqual(
      fields.map((field) => centsOf(told[field] ?? 0)),
      [one.cash + one.demanded, ownFund, resources, prefunded, uncovered, debtOf(one)],
    );
    assert.equal(total((told.demands ?? []).map(({ amount }) => centsOf(amount))), one.demanded);
    assert.equal(total(told.recoveries.map(({ surplus }) => centsOf(surplus))), one.surplus);
    for (const member of NAMES) {
      const part = told.shares.find((share) => share.member === member);
      assert.equal(centsOf(part?.share ?? 0), shares[member], `the share of ${member} in ${one.id}`);
      if (member in one.owing) assert.equal(centsOf(part?.owing ?? 0), one.owing[member]);
    }
  }
}

/** By the published figures alone: all that the house holds, less what it has advanced, is what came and went. */
function checkMoney(books, result, resources, flows, isGas) {
  const shares = (result.defaultFund ?? result.defaultFundInForce)?.shares ?? [];
  const leaver = result.leaving?.find(({ member }) => member === 'M5')?.held;
  const sumOf = (rows, field) => total(rows.map((row) => centsOf(row[field] ?? 0)));
  const held = NAMES.map((member) => {
    const own = (rows) => rows.filter((row) => row.member === member);
    const { cash, guarantee, fund } = books.members[member];
    const amount =
      leaver && member === 'M5'
        ? sumOf(leaver, 'amount')
        : sumOf(own(result.requirements), 'collateral') + sumOf(own(shares), 'held');
    assert.equal(amount, cash + guarantee + fund, `what ${member} holds`);
    return amount;
  });
  const advanced = result.defaults.map((one) => {
    const back = (field) => sumOf(one.recoveries, field);
    const byMembers = isGas
      ? sumOf(one.shares, 'owing') + sumOf(one.shares, 'transferred') - sumOf(one.shares, 'repaid')
      : 0;
    const byHouse = ['houseResources', 'prefundedResources', 'uncovered'].map((field) => centsOf(one[field] ?? 0));
    return (
      total(byHouse) +
      byMembers -
      total(['toHouseResources', 'toPrefundedResources', 'toUncovered', 'surplus'].map(back))
    );
  });
  assert.equal(total(held) + resources - total(advanced), total(flows), 'money has been made or lost');
}

/** Plays a month in which two members fail and one leaves, and checks each day. Gives what happened in it. */
export async function liveFailures(name, seed) {
  const chance = chanceOf(seed);
  const plan = planOf(name, chance);
  const { members, house } = plan.pots;
  const resources = house.own + house.prefunded;
  const flows = [resources, ...Object.values(members).flatMap(Object.values)];
  const opening = openingOf(name, plan);
  const books = booksOf(plan.pots, name === 'agcs');
  const [run, act] = [clearingHouse(name), actsOf(name, plan, books, flows)];
  const seen = new Set();
  let before = {};
  for (const date of span(FIRST, LAST)) {
    try {
      const { result, mail } = await run(date, {
        ...(date === FIRST && opening),
        ...act(date, before, () => chance.happens(0.5)),
      });
      assert.deepEqual([result.missing, result.reviews], [[], []]);
      checkDefaults(books, result);
      checkMoney(books, result, resources, flows, name === 'agcs');
      for (const { member } of name === 'agcs' ? [] : books.defaults) {
        const chasing = mail.filter(
          (one) => one.member === member && /^(payment-reminder|fund-|call-(?!met)|usage)/.test(one.kind),
        );
        assert.deepEqual(chasing, [], `${member} is in default, and is chased`);
        assert.ok(![...result.calls, ...result.owedBack].some((one) => one.member === member));
      }
      for (const { kind } of mail) seen.add(kind);
      for (const { closedBy } of result.closedCalls) seen.add(`closed by ${closedBy}`);
      before = result;
    } catch (error) {
      error.message = `${name}, seed ${seed}, ${date}: ${error.message}`;
      throw error;
    }
  }
  if (members.M5.cash + members.M5.guarantee === 0) seen.add('returned');
  return seen;
}
