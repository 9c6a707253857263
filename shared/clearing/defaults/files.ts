import { sortBy } from '../../core/collections.ts';
import type { Sourced } from '../../core/explanation.ts';
import { type Decimal, money, sum } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { collateral } from '../datasets.ts';
import { paidBeyond, paidFor } from '../guarantees/paid-for-defaults.ts';
import type { Context } from '../market.ts';
import { contradiction, type Gap, wholeMarket } from '../missing/gaps.ts';
import { bankFrom } from '../payments/house.ts';
import { defaults, proceeds, recoveries } from './datasets.ts';
import { hasLapsed } from './lapsed.ts';
import type { Filing } from './rules.ts';
import {
  contentOf,
  DEFAULT,
  type Default,
  type DefaultTerms,
  dayOf,
  demandsIn,
  drawsOf,
  type Entry,
  keyOf,
  type Proceeds,
  realisedOn,
} from './terms.ts';
import { type Draw, ownerOf, type Pledged, sizeOf, sizeTaken, Vault } from './vault.ts';

export const place = ({ file, line }: Sourced): string => `${file}, line ${line},`;

/** What the files say of one default today, beside what the ledger holds. */
export interface Filed {
  readonly row: Default;
  readonly proceeds: readonly Proceeds[];
  /** Between the default and the realisation. */
  readonly paidBefore: Decimal;
  readonly grounds: string;
  readonly entries: readonly Entry[];
  readonly known: DefaultTerms | undefined;
  /** Whether its own row is new or has changed. */
  readonly isNew: boolean;
  /** Whether its realisation has to be worked out. */
  readonly isToRealise: boolean;
}

// On one day, money that arrives comes before collateral that is taken for the lack of it.
export const rankOf = (entry: Entry): number =>
  'receipt' in entry ? 2 : entry.contribution.source === 'transfer' ? 1 : 3;

/** Cash that the bank has taken back was never there to realise. A typed row may leave the file once it is realised. */
export function hasBounced({ facts, roster }: Context, draws: readonly Draw[]): boolean {
  const from = bankFrom(facts);
  if (!from) return false;
  const rows: readonly Pledged[] = facts.all(collateral);
  return draws.some(({ item, recordedOn }) => {
    const { id, kind, member, deposited_on } = item;
    if (kind !== 'cash' || deposited_on < from || (member && !roster.members.has(member))) return false;
    const own = rows.filter((row) => row.id === id && ownerOf(row) === ownerOf(item));
    if (!recordedOn || own.length === 0) return own.length === 0;
    // Where credits add up to one balance, a returned one only lowers it.
    const [then] = onDeposit(own, item.from ?? deposited_on);
    const taken = sizeTaken(draws.filter((draw) => draw.item.id === id));
    return !then || (sizeOf(then).lt(sizeOf(item)) && sizeOf(then).lt(taken));
  });
}

/** Money that turns out to have left between a default's day and its filing was not there to realise either. */
function hadLeft({ facts }: Context, { draws }: DefaultTerms, stated: readonly Proceeds[]): boolean {
  const late = draws.filter(
    ({ item, day, recordedOn = day }) => day < recordedOn && !stated.some((one) => one.collateral === item.id),
  );
  if (late.length === 0) return false;
  const vault = new Vault<Pledged>(facts.all(collateral), draws);
  return late.some(({ item }) => vault.rowsOf(ownerOf(item), item.id).some((row) => vault.isOverdrawn(row)));
}

const groundOf = ({ collateral: item, amount }: Proceeds): string[] => [item, money(amount)];

/** Whether a default was realised with what this row says that an item fetches. */
export const restsOn = ({ grounds }: DefaultTerms, row: Proceeds): boolean =>
  grounds.includes(JSON.stringify(groundOf(row)));

/** The items whose proceeds a default was realised with, and whose rows have since left the files. */
export function proceedsGone({ known, proceeds: stated }: Filed): string[] {
  const [, then = []]: [string?, string[][]?] = known?.grounds.startsWith('[') ? JSON.parse(known.grounds) : [];
  return then.flatMap(([item = '']) => (stated.some((one) => one.collateral === item) ? [] : item));
}

export const paidByBanks = ({ market, facts }: Context, id: string): Decimal =>
  sum([...paidFor(market, facts, id).values(), paidBeyond(facts, id)]);

/** A bank has since paid more than the default draws on it, so other collateral goes back instead. */
function isOverpaid(context: Context, { row: { id }, draws, paidByBanks: then = '0' }: DefaultTerms): boolean {
  const { market, facts } = context;
  if (paidByBanks(context, id).eq(then)) return false;
  const drawn = new Map(demandsIn(draws).map(({ guarantee, amount }) => [guarantee, amount]));
  return (
    paidBeyond(facts, id).gt(0) || [...paidFor(market, facts, id)].some(([one, paid]) => paid.gt(drawn.get(one) ?? 0))
  );
}

export function filedOf(context: Context, filing: Filing, row: Default): Filed {
  const { facts, today, commitments } = context;
  const own = <Row extends { default: string }>(rows: readonly Row[]) => rows.filter((one) => one.default === row.id);
  const receipts = sortBy(own(facts.all(recoveries)), ({ id }) => id ?? '');
  const early = receipts.filter(({ received_on: day }) => row.defaulted_on <= day && day < realisedOn(row));
  const entries: Entry[] = [
    ...receipts.filter(({ received_on }) => received_on >= realisedOn(row)).map((receipt) => ({ receipt })),
    ...sortBy(own(filing.contributions?.(facts) ?? []), ({ member }) => member).map((contribution) => ({
      contribution,
      draws: [],
    })),
  ];
  const [stated, paidBefore] = [own(facts.all(proceeds)), sum(early.map(({ amount }) => amount))];
  const grounds = JSON.stringify([money(paidBefore), stated.map(groundOf).sort()]);
  const known = commitments.get(DEFAULT, row.id)?.terms;
  const isNew = !known || contentOf(known.row) !== contentOf(row);
  return {
    ...{ row, proceeds: stated, paidBefore, grounds, known, isNew },
    isToRealise:
      isNew ||
      known.grounds !== grounds ||
      hasBounced(context, known.draws) ||
      hadLeft(context, known, stated) ||
      hasLapsed(context, known, stated) ||
      isOverpaid(context, known),
    entries: sortBy(
      entries.filter((entry) => dayOf(entry) <= today),
      dayOf,
      rankOf,
    ),
  };
}

/** The defaults of which the files say something that the ledger does not hold yet. The others cost a run nothing. */
export function openDefaults(context: Context, filing: Filing): Filed[] {
  if (context.commitments.asTheyStood) return [];
  return sortBy(context.facts.all(defaults), ({ id }) => id)
    .map((row) => filedOf(context, filing, row))
    .filter(({ known, isToRealise, entries }) => {
      if (isToRealise || !known?.shares || hasBounced(context, drawsOf(known))) return true;
      return entries.map(keyOf).join() !== known.entries.map(keyOf).join();
    })
    .filter(({ row, known }) => known !== undefined || realisedOn(row) <= context.today)
    .filter(({ row, isNew }) => !isNew || row.defaulted_on >= (filing.graceEnd?.(context, row) ?? ''));
}

/** Rows that cannot be applied, and defaults whose row has gone. */
export function checkFiles(context: Context, filing: Filing): Gap[] {
  const { facts, commitments, today } = context;
  const rows = new Map(facts.all(defaults).map((row) => [row.id, row]));
  const unknown = [...(filing.contributions?.(facts) ?? []), ...facts.all(recoveries), ...facts.all(proceeds)]
    .filter((row) => !rows.has(row.default) && !commitments.get(DEFAULT, row.default))
    .map((row) => `${place(row)} names the unknown default ${row.default}.`);
  const tooSoon = [...rows.values()].flatMap((row) => {
    if (row.defaulted_on > today || !filedOf(context, filing, row).isNew) return [];
    const end = filing.graceEnd?.(context, row) ?? '';
    const text = `${place(row)} dates a default ${row.defaulted_on}, but its grace period runs until ${end}. It is not applied.`;
    return row.defaulted_on < end ? contradiction(text, row.member) : [];
  });
  const early = facts.all(recoveries).flatMap((receipt) => {
    const row = rows.get(receipt.default);
    const text = `${place(receipt)} has a recovery from before the default: take it off the default's amount instead.`;
    return row && receipt.received_on < row.defaulted_on ? contradiction(text, row.member) : [];
  });
  const gone = commitments.of(DEFAULT).flatMap(({ id, terms: { row } }) => {
    const text = `Default ${id} was announced, and is no longer on file. It stands: restore its row, with an amount of 0 if it was a mistake.`;
    return rows.has(id) || /^[0.]+$/.test(row.amount) ? [] : contradiction(text, row.member);
  });
  return [...wholeMarket(unknown), ...tooSoon, ...early, ...gone];
}
