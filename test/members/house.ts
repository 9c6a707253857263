import { addDays } from '../../shared/core/day.ts';
import { openDesk } from '../support/desk.ts';

// An invented EnExClear. A steady weekly debt of 50,000 gives a margin, and a fund share, of 100,000.

const CLEARING_DAYS = Array.from({ length: 34 }, (_, week) => addDays('2026-04-02', 7 * week));

export const positions = (account, amount, from = '', to = '9') =>
  CLEARING_DAYS.filter((day) => from <= day && day <= to).map((clearing_day) => ({
    ...{ clearing_day, account, type: 'energy', version: 1, amount },
  }));

export const member = (id, from = '') => ({
  member: id,
  from,
  name: `${id} Power`,
  email: `risk@${id.toLowerCase()}.example`,
  type: 'direct',
});

const BLANK = { from: '', issuer: '', expires_on: '', released_on: '', pending: '', refused: '' };
export const cash = (id, account, amount, more = {}) => ({
  id,
  account,
  kind: 'cash',
  amount,
  deposited_on: '2026-01-05',
  ...BLANK,
  ...more,
});
export const guarantee = (id, account, amount, expires_on, more = {}) =>
  cash(id, account, amount, { kind: 'guarantee', issuer: 'Oak Bank', expires_on, ...more });

export const balance = (member, amount, from = '') => ({ member, from, amount });
export const BALANCES = [balance('M1', 100_000), balance('M2', 100_000)];
export const CASH = [cash('C1', 'A1', 200_000), cash('C2', 'A2', 200_000)];

const inMarket = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, rows]) => [`enexclear/${name}`, rows]));

export async function openHouse(files = {}) {
  const desk = await openDesk(
    inMarket({
      'members.csv': [member('M1'), member('M2')],
      'accounts.csv': ['1', '2'].map((n) => ({ account: `A${n}`, member: `M${n}` })),
      'issuers.csv': [{ issuer: 'Oak Bank', ecb_supervised: 'yes' }],
      'positions/a1.csv': positions('A1', 50_000),
      'positions/a2.csv': positions('A2', 50_000),
      'collateral.csv': CASH,
      'contributions.csv': BALANCES,
      ...files,
    }),
  );
  return {
    ...desk,
    drop: (more) => desk.drop(inMarket(more)),
    /** Drops files and runs a day. `to('m1')` gives that address's new letters, and `kinds` only their kinds. */
    async day(date, more = {}, options = {}) {
      desk.drop(inMarket(more));
      const run = await desk.run(date, options);
      const mail = run.mail.filter(({ kind }) => kind !== 'daily-summary' && kind !== 'file-notes');
      const to = (who) =>
        mail.filter((one) => (who === 'operator' ? !/@m\d/.test(one.to.join()) : one.to.join().includes(`@${who}.`)));
      const letters = (who) => to(who).map((one) => ({ ...one, text: one.text.replace(/\s+/g, ' ') }));
      return {
        ...run.markets.enexclear,
        rejected: run.rejected,
        warnings: run.warnings,
        to: letters,
        kinds: (who) =>
          to(who)
            .map(({ kind }) => kind)
            .sort(),
      };
    },
  };
}

/** An MT940 statement of one day. Each entry is a mark (C, D or RC), an amount and a text. */
export function statement(day, opening, entries) {
  const date = day.slice(2).replaceAll('-', '');
  const closing = entries.reduce((total, [mark, amount]) => total + (mark === 'C' ? amount : -amount), opening);
  return [
    ...[`:20:S${date}`, `:25:${IBAN}`, `:28C:${day.slice(8)}/1`, `:60F:C${date}EUR${opening},00`],
    ...entries.flatMap(([mark, amount, text], at) => [
      `:61:${date}${date.slice(2)}${mark}${amount},00NTRFNONREF//B${date}${at}`,
      `:86:${text}`,
    ]),
    `:62F:C${date}EUR${closing},00`,
    '-\n',
  ].join('\n');
}

const IBAN = 'GR1601101250000000012300695';
export const BANKED = { 'house.csv': [{ name: 'House', iban: IBAN, contact: 'desk', bank_from: '2026-11-02' }] };
