import { total } from './markets.ts';

// The books of a month in which members fail, in whole cents. Nothing here uses the code under test.

export const euros = (cents) => (cents / 100).toFixed(2);
export const centsOf = (money) => Math.round(Number(money) * 100);

/** In proportion, by largest remainder and then by name. */
function apportion(amount, weights) {
  const whole = BigInt(total(Object.values(weights)) || 1);
  const parts = Object.entries(weights).map(([name, weight]) => {
    const scaled = BigInt(amount) * BigInt(weight);
    return { name, cents: Number(scaled / whole), rest: Number(scaled % whole) };
  });
  const spare = amount - total(parts.map(({ cents }) => cents));
  for (const part of parts.toSorted((a, b) => b.rest - a.rest).slice(0, spare)) part.cents++;
  return Object.fromEntries(parts.map(({ name, cents }) => [name, cents]));
}

/** At AGCS the others are liable with their basic collateral, which is the minimum of section 2. */
const BASIC = 10_000_000;

/** `pots` has each member's `cash`, `guarantee` and `fund`, and the house's `own` and `prefunded` resources. */
export function booksOf(pots, hasTransfers) {
  const { members, house } = pots;
  const defaults = [];
  const owing = (name) => total(defaults.map((one) => one.owing[name] ?? 0));

  function fail(id, member, claim) {
    let left = claim;
    const take = (pot, what) => {
      const taken = Math.min(left, pot[what]);
      [pot[what], left] = [pot[what] - taken, left - taken];
      return taken;
    };
    const own = members[member];
    const [cash, demanded, ownFund, resources] = [
      take(own, 'cash'),
      take(own, 'guarantee'),
      take(own, 'fund'),
      take(house, 'own'),
    ];
    const isFailed = (name) => name === member || defaults.some((one) => one.member === name && debtOf(one) > 0);
    const weights = Object.fromEntries(
      Object.entries(members).map(([name, { fund }]) => [name, hasTransfers ? (isFailed(name) ? 0 : BASIC) : fund]),
    );
    const shares = apportion(Math.min(left, total(Object.values(weights))), weights);
    for (const [name, share] of Object.entries(shares)) {
      if (hasTransfers) shares[name] = Math.min(share, BASIC - owing(name));
      else members[name].fund -= share;
    }
    left -= total(Object.values(shares));
    const prefunded = take(house, 'prefunded');
    const borne = { ownFund, resources, shares, prefunded, uncovered: left };
    const open = structuredClone(borne);
    defaults.push({
      id,
      member,
      claim,
      cash,
      demanded,
      borne,
      open,
      owing: hasTransfers ? { ...shares } : {},
      surplus: 0,
    });
  }

  /** To the layers in reverse. At AGCS the liable members come first. */
  function recover(id, amount) {
    const one = defaults.find((other) => other.id === id);
    const { open } = one;
    let left = amount;
    const back = (what) => {
      const given = Math.min(left, open[what]);
      [open[what], left] = [open[what] - given, left - given];
      return given;
    };
    if (!hasTransfers) back('uncovered');
    house.prefunded += back('prefunded');
    const parts = apportion(Math.min(left, total(Object.values(open.shares))), open.shares);
    for (const [name, part] of Object.entries(parts)) {
      [open.shares[name], left] = [open.shares[name] - part, left - part];
      if (hasTransfers) one.owing[name] = Math.max(one.owing[name] - part, 0);
      else members[name].fund += part;
    }
    back('uncovered');
    house.own += back('resources');
    members[one.member].fund += back('ownFund');
    one.surplus += left;
  }

  return { members, house, defaults, fail, recover };
}

export const debtOf = ({ open }) =>
  open.uncovered + open.prefunded + open.resources + total(Object.values(open.shares));
