import { ratedAtLeast } from '../../../clearing/cover/ratings.ts';
import { addDays, addMonths, type Day } from '../../../core/day.ts';
import { type Explanation, finding, sourcesOf } from '../../../core/explanation.ts';
import type { Item } from '../datasets.ts';
import { P } from '../parameters.ts';
import type { Representative } from '../representatives.ts';
import type { View } from '../view.ts';

// Greece is GR to ISO and EL to the EU.
const EU = new Set('AT BE BG CY CZ DE DK EE EL ES FI FR GR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK'.split(' '));
const LIQUIDITY_CLASS = 'L1A';
const INVESTMENT_GRADE = 'BBB-';

/** Why an item counts for nothing. */
export interface Objection {
  readonly article: string;
  readonly reason: string;
  readonly parts?: readonly Explanation[];
}

const objection = (section: string, reason: string, ...parts: Explanation[]): Objection => ({
  article: `Section ${section}`,
  reason,
  parts,
});

export const isOutsideEu = ({ row }: Representative): boolean => !EU.has(row.country?.toUpperCase() ?? 'AT');

/** What leaves an item with no worth to AGCS at all, not even in a default. */
export function worthless(item: Item, day: Day): Objection | undefined {
  if (item.refused) return objection('3', 'AGCS has refused it');
  if (item.pending) return objection('3', 'it awaits its check');
  if (!isInEuros(item)) {
    return objection(item.kind === 'security' ? '3.3(c)' : '3.1', `it is in ${item.currency}, not in euros`);
  }
  if (item.kind === 'security' && item.approved === false) return objection('3.3(g)', 'AGCS has not approved it');
  if (item.kind === 'security' && item.own_issue) {
    return objection('3.3(f)', 'it was issued by the member or an affiliate');
  }
  if (item.kind === 'guarantee' && (item.expires_on ?? day) < day) {
    return objection('3.5(b)', `it expired on ${item.expires_on}`);
  }
  return undefined;
}

export function objectionTo(view: View, who: Representative, item: Item): Objection | undefined {
  return worthless(item, view.date) ?? BY_KIND[item.kind](view, who, item);
}

/** The last day on which a maturity still lies this many months ahead. */
export function lastDayBefore(maturity: Day, months: number): Day {
  // Adding months is not one to one at a month's end, so the answer may lie up to three days further on.
  let day = addMonths(maturity, -months);
  while (addMonths(addDays(day, 1), months) <= maturity) day = addDays(day, 1);
  return day;
}

export const replaceCashBy = ({ parameters }: View, item: Item): Day =>
  addMonths(item.deposited_on, parameters.integer(P.cashMonths, item).value);

type Test = (view: View, who: Representative, item: Item) => Objection | undefined;

const cash: Test = (view, who, item) => {
  const counts = view.parameters.flag(P.lateCashCounts, who);
  const by = replaceCashBy(view, item);
  return counts.value || view.date <= by
    ? undefined
    : objection('3.6(d)', `it had to be replaced by ${by}`, counts.explanation);
};

const pledge: Test = (view, who, item) => {
  if (!who.row.country) view.found.warn(`Member ${who.member} has no country, and is taken to be domiciled in the EU`);
  const allowed = view.parameters.flag(P.pledgesOutsideEu, who);
  return !isOutsideEu(who) || allowed.value || item.approved
    ? undefined
    : objection('3.1', 'this pledge is open only to members domiciled in the EU', allowed.explanation);
};

const pledgedCash: Test = (view, who, item) => {
  const country = view.issuers.get(item.issuer ?? '')?.country?.toUpperCase();
  return country && !EU.has(country)
    ? objection('3.2(b)', `the account is held in ${country}, outside the EU`)
    : pledge(view, who, item);
};

const security: Test = ({ parameters, date }, who, item) => {
  const { liquidity_class: given, expires_on: maturity = date } = item;
  if (given?.toUpperCase() !== LIQUIDITY_CLASS) {
    return objection('3.3(b)', `its liquidity class is ${given ?? 'not on record'}, and must be ${LIQUIDITY_CLASS}`);
  }
  const [least, most] = [parameters.integer(P.securityMinMonths, who), parameters.integer(P.securityMaxMonths, who)];
  if (maturity < addMonths(date, least.value)) {
    return objection('3.3(d)', `it matures on ${maturity}, in less than ${least.value} months`, least.explanation);
  }
  if (maturity > addMonths(date, most.value)) {
    return objection('3.3(e)', `it matures on ${maturity}, in more than ${most.value} months`, most.explanation);
  }
  return isOutsideEu(who) && item.operator_custody === false
    ? objection('3.7(d)', "a member outside the EU must hold it in AGCS's custody account")
    : undefined;
};

const guarantee: Test = ({ parameters, date, issuers, found }, who, item) => {
  const bank = issuers.get(item.issuer ?? '');
  const country = bank?.country?.toUpperCase();
  if (!bank || !country) {
    found.warn(`Guarantees of ${item.issuer} count for nothing until an issuers file gives its country`);
    return objection('3.5(a)', `the domicile of ${item.issuer} is not on record`);
  }
  if (!EU.has(country) && country !== 'CH') {
    const domicile = finding(`Domicile of ${bank.issuer}`, country, { sources: sourcesOf([bank]) });
    return objection('3.5(a)', 'its bank is domiciled outside the EU and Switzerland', domicile);
  }
  const stake = parameters.decimal(P.crossHoldingMaxPct, who);
  if (stake.value.lt(item.cross_holding_pct ?? 0)) {
    const reason = `its bank is not independent, with a stake of ${item.cross_holding_pct}% between bank and member`;
    return objection('3.5(a)', reason, stake.explanation);
  }
  const least = parameters.integer(P.guaranteeMinMonths, who);
  if ((item.expires_on ?? date) < addMonths(date, least.value)) {
    return objection(
      '3.5(b)',
      `it expires on ${item.expires_on}, in less than ${least.value} months`,
      least.explanation,
    );
  }
  if (!ratedAtLeast(bank.rating, INVESTMENT_GRADE)) {
    found.warn(`${bank.issuer} has no investment grade on record. Its guarantees count unless marked refused (3.1)`);
  }
  return undefined;
};

const BY_KIND: Readonly<Record<Item['kind'], Test>> = {
  cash,
  'pledged-cash': pledgedCash,
  guarantee,
  security,
  gas: pledge,
};

/** Stored gas has no currency of its own. */
export const isInEuros = ({ kind, currency = 'EUR' }: Item): boolean => kind === 'gas' || /^(eur|€)$/i.test(currency);
