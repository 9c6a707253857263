import { type Line, sizeIn } from '../../clearing/closing/books.ts';
import type { CallRecord } from '../../clearing/closing/call-record.ts';
import type { Period } from '../../clearing/closing/period.ts';
import type { Balance, ItemStatement, MemberStatement, PocketStatement } from '../../clearing/closing/statements.ts';
import type { MembershipSections } from '../../clearing/members/sections.ts';
import { itemName, onAccount } from '../../clearing/notices/notice.ts';
import { sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { decimal, type Money, money, sum } from '../../core/money.ts';
import {
  asDay,
  asList,
  asMoney,
  asNumber,
  type Draft,
  fields,
  heading,
  numeric,
  paragraph,
  say,
  type Text,
  table,
} from '../../wording/draft.ts';

/** All that one member is told of a period. */
export interface OwnPeriod extends MemberStatement, Pick<MembershipSections, 'fundDues' | 'owedBack'> {
  readonly period: Period;
  readonly name: string;
  readonly calls: readonly CallRecord[];
  /** What it has still to pay for each default, its own or another's. */
  readonly debts: readonly { readonly id: string; readonly amount: Money }[];
  /** The yearly rates in per cent, in the order in which they held. */
  ratesOf(pocket: PocketStatement): readonly { readonly from: Day; readonly rate: string }[];
}

const asWords = (all: readonly Text[]): Text => asList(all, ' ');
const poolOf = ({ pool }: PocketStatement): Text => (pool === 'bilateral' ? say('pool-bilateral') : (pool ?? ''));
const whereIs = (pocket: PocketStatement) => ({ onAccount: onAccount(pocket.account), pool: poolOf(pocket) });

function movementOf({ kind, size, valueDay, isAdjustment }: Line): Text {
  const movement = say(kind === 'realisation' && !size.startsWith('-') ? 'statement-restored' : `statement-${kind}`);
  if (!valueDay) return movement;
  const day = asDay(valueDay);
  return isAdjustment ? say('statement-adjustment', { day, movement }) : say('statement-corrects', { day });
}

/** Each line with the balance after it. */
export function withBalances(opening: string, lines: readonly Line[]): [Line, string][] {
  let balance = decimal(opening);
  return lines.map((line) => {
    balance = balance.plus(line.size);
    return [line, sizeIn(line.unit, balance)];
  });
}

function balanceTable({ from, to }: Period, { opening, lines, closing }: Balance): Draft {
  const amounts = [say('label-amount'), say('statement-balance')].map(numeric);
  return table(
    [say('statement-day'), say('statement-movement'), say('statement-reference'), ...amounts],
    [
      [asDay(from), say('statement-opening'), '', '', opening],
      ...withBalances(opening, lines).map(([line, balance]) => [
        ...[asDay(line.date), movementOf(line), line.reference],
        ...[line.size, balance],
      ]),
      [asDay(to), say('statement-closing'), '', '', closing],
    ],
  );
}

function cashOf({ period, ratesOf }: OwnPeriod, pocket: PocketStatement): Draft[] {
  const { unit, interest, interestAdjustment: adjustment } = pocket;
  const shown = (amount: string) => asWords([asNumber(amount), unit]);
  const rates = asList(
    ratesOf(pocket).map(({ from, rate }, at, all) => {
      const next = all[at + 1];
      const days = say('statement-days', { from: asDay(from), to: asDay(next ? addDays(next.from, -1) : period.to) });
      return asWords([asNumber(rate), '%', ...(all.length > 1 ? [asList(['(', days, ')'], '')] : [])]);
    }),
  );
  return [
    heading(say('statement-cash', { ...whereIs(pocket), currency: unit })),
    balanceTable(period, pocket),
    fields(
      [say('statement-interest-at', { rates }), shown(money(decimal(interest).minus(adjustment)))],
      ...(adjustment === '0.00' ? [] : [[say('statement-interest-adjustment'), shown(adjustment)] as const]),
    ),
    ...(pocket.lines.some(({ valueDay }) => valueDay) ? [paragraph(say('statement-value-note'), 'quiet')] : []),
  ];
}

function expiryOf({ expiresOn, closing }: ItemStatement, { to }: Period): Text {
  if (!expiresOn) return '';
  const day = asDay(expiresOn);
  return expiresOn < to && !decimal(closing).isZero() ? say('statement-expired', { day }) : day;
}

function othersOf({ period }: OwnPeriod, pocket: PocketStatement): Draft[] {
  const { others } = pocket;
  if (others.length === 0) return [];
  const lines = sortBy(
    others.flatMap((one) => one.lines),
    ({ date }) => date,
  );
  const [item, unit] = [say('statement-item'), say('statement-unit')];
  const balances = [say('statement-opening'), say('statement-closing')].map(numeric);
  const moved = table(
    [say('statement-day'), say('statement-movement'), item, unit, numeric(say('label-amount'))],
    lines.map((one) => [asDay(one.date), movementOf(one), itemName(one.asset, one.item), one.unit, one.size]),
  );
  return [
    heading(say('statement-others', whereIs(pocket))),
    table(
      [item, say('label-issuer'), say('statement-expiry'), unit, ...balances],
      others.map((one) => [
        ...[itemName(one.asset, one.item), one.issuer ?? '', expiryOf(one, period)],
        ...[one.unit, one.opening, one.closing],
      ]),
    ),
    ...(lines.length > 0 ? [moved] : []),
  ];
}

function outcomeOf({ outcome, endedOn = '', left, currency, lateDays }: CallRecord): Text {
  const late = lateDays.length > 0 ? [say('statement-call-late')] : [];
  if (outcome === 'open') return asWords([say('statement-call-open', { amount: asMoney(left, currency) }), ...late]);
  if (outcome === 'passed') return asWords([say('statement-call-passed'), ...late]);
  return asWords([say(`statement-call-${outcome}`, { day: asDay(endedOn) }), ...late]);
}

function callsOf({ calls }: OwnPeriod): Draft {
  if (calls.length === 0) return paragraph(say('statement-no-calls'));
  const amounts = [say('statement-call-highest'), say('statement-call-paid')].map(numeric);
  return table(
    [
      say('statement-call'),
      say('statement-call-opened'),
      ...amounts,
      say('statement-currency'),
      say('statement-call-outcome'),
    ],
    calls.map((call) => [call.id, asDay(call.openedOn), call.highest, call.paid, call.currency, outcomeOf(call)]),
  );
}

/** A part of its share that no letter has asked for is not yet the member's to pay. */
function outstandingOf({ debts, fundDues, owedBack }: OwnPeriod): Draft[] {
  const due = sum(
    fundDues.flatMap(({ parts }) => parts.flatMap(({ state, amount }) => (state === 'held' ? [] : amount))),
  );
  const all = [
    ...debts.map(({ id, amount }) => [say('statement-default-due', { id }), asMoney(amount, 'EUR')] as const),
    ...(due.isZero() ? [] : [[say('statement-fund-due'), asMoney(due, 'EUR')] as const]),
    ...owedBack.map(({ what, item, account, amount, currency }) => {
      const source =
        what === 'fund' ? say('statement-from-fund') : asWords([itemName(what, item ?? ''), onAccount(account)]);
      return [say('statement-owed-back'), asList([asMoney(amount, currency), source], ' · ')] as const;
    }),
  ];
  return all.length > 0 ? [heading(say('statement-outstanding')), fields(...all)] : [];
}

export const guaranteesIn = ({ others }: PocketStatement): readonly ItemStatement[] =>
  others.filter(({ asset }) => asset === 'guarantee');

/** One line for each account, for the letter and the head of the statement. */
export function summaryOf({ member, pockets }: OwnPeriod): Draft[] {
  const titles = ['opening-cash', 'closing-cash', 'interest', 'guarantees'] as const;
  const rows = pockets.map((pocket) => [
    ...[asWords([pocket.account ?? member, ...(pocket.pool ? [poolOf(pocket)] : [])]), pocket.unit],
    ...[pocket.opening, pocket.closing, pocket.interest, money(sum(guaranteesIn(pocket).map((one) => one.closing)))],
  ]);
  const columns = [
    say('label-account'),
    say('statement-currency'),
    ...titles.map((one) => numeric(say(`statement-${one}`))),
  ];
  return rows.length > 0 ? [table(columns, rows)] : [];
}

export const daysOf = ({ from, to }: Period) => ({ from: asDay(from), to: asDay(to) });

export function statementDrafts(own: OwnPeriod): Draft[] {
  const { member, name, period, pockets, fund } = own;
  const notes = [
    ...(pockets.some(({ others }) => others.length > 0) ? [say('statement-face-value')] : []),
    ...[say('statement-interest-note'), say('statement-final')],
  ];
  return [
    fields(
      [say('statement-member'), `${name} (${member})`],
      [say('statement-period'), say('statement-days', daysOf(period))],
    ),
    ...summaryOf(own),
    ...pockets.flatMap((pocket) => [...cashOf(own, pocket), ...othersOf(own, pocket)]),
    ...(fund ? [heading(say('statement-fund')), balanceTable(period, fund)] : []),
    ...outstandingOf(own),
    heading(say('statement-calls')),
    callsOf(own),
    paragraph(asWords(notes), 'quiet'),
  ];
}
