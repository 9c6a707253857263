import { addDays, type Day } from '../../core/day.ts';
import { wording } from '../../wording/dataset.ts';
import { collateral } from '../datasets.ts';
import type { Context } from '../market.ts';
import { type Holder, holdersAmong } from '../members/holder.ts';
import { bank, paymentDatasets } from '../payments/datasets.ts';
import { bankFrom } from '../payments/house.ts';
import { breaksIn } from '../payments/reconcile.ts';
import type { Gap } from './gaps.ts';
import { nilReturns } from './nil-returns.ts';

// A file whose path names no dataset may be any of these.
const OF_MONEY = new Set(['', collateral.name, ...paymentDatasets.map(({ name }) => name)]);

/** Whether a dataset's rows say what has been paid. */
export const isOfMoney = (dataset: string): boolean => OF_MONEY.has(dataset);

export const ofMoney = (gap: Gap): Gap => ({ ...gap, money: true });

/** A gap in the rows of a dataset, which may hide a payment. No call waits for the house's own wording. */
export const gapIn = (dataset: string, gap: Gap): Gap =>
  dataset === wording.name ? { ...gap, holders: [] } : isOfMoney(dataset) ? ofMoney(gap) : gap;

const nilsOf = ({ facts }: Context, name: string) => facts.all(nilReturns).filter(({ dataset }) => dataset === name);

/** For a market with no collateral file: that nobody holds anything must be said, and is not assumed. */
export function absentCollateral(context: Context): Gap[] {
  const { market, roster, today } = context;
  const nils = nilsOf(context, collateral.name);
  const isStated = (holder: Holder): boolean =>
    nils.some(
      ({ member = holder.member, account = holder.account }) => member === holder.member && account === holder.account,
    );
  const all = market.payments?.perMember
    ? holdersAmong(roster.accounts.map(({ member }) => ({ member, account: null })))
    : roster.accounts;
  const holders = all.filter((holder) => !isStated(holder));
  if (holders.length === 0 || !market.datasets.some(({ name }) => name === collateral.name)) return [];
  return [
    {
      text: `No collateral file has come. If nobody has deposited anything, say so in nil-returns: dataset collateral, from ${today}.`,
      holders: nils.length > 0 ? holders : undefined,
      nil: { dataset: collateral.name, from: today, until: today },
      money: true,
    },
  ];
}

/** A statement that does not open with the last one's balance. Anybody's money may have moved in between. */
export function absentStatements(context: Context): Gap[] {
  const from = bankFrom(context.facts);
  const breaks = from ? breaksIn(context) : [];
  if (!from || breaks.length === 0) return [];
  const closings = context.facts.all(bank).flatMap(({ closing_on }) => closing_on ?? []);
  closings.sort();
  const shownBy = (today: Day): string[] => breaksIn({ ...context, today }).map(({ text }) => text);
  const shownWithin = (first: Day, last: Day): string[] => {
    const earlier = shownBy(addDays(first, -1));
    return shownBy(last).filter((text) => !earlier.includes(text));
  };
  const settled = new Set([
    // Until `bank_from`, cash is what was typed.
    ...shownBy(addDays(from, -1)),
    ...nilsOf(context, bank.name).flatMap(({ from, until = from }) =>
      shownWithin(from, closings.find((day) => day >= until) ?? until),
    ),
  ]);
  const remedy = 'Drop it. If the bank has none, say so in nil-returns: dataset bank, with the days in between.';
  return breaks.flatMap(({ text }) => (settled.has(text) ? [] : { text: `${text} ${remedy}`, money: true }));
}
