import { distinct, groupBy } from '../../core/collections.ts';
import { addDays, type Day, type DayRange, daysBetween, within } from '../../core/day.ts';
import { type Explained, type Explanation, figure, finding } from '../../core/explanation.ts';
import { type Decimal, max, money, percentOf, sum, ZERO } from '../../core/money.ts';
import { events } from '../datasets.ts';
import type { Context, DailyMargins } from '../market.ts';
import type { Member } from '../members/roster.ts';
import type { Occasion, ShareAsSet, WeightedPart } from './commitments.ts';
import type { FundRules } from './rules.ts';

interface Part extends DayRange {
  readonly weight: number;
  readonly level: Decimal;
  readonly daily: readonly { readonly day: Day; readonly margin: Decimal }[];
}

export function minimumOf(
  { parameters }: Pick<Context, 'parameters'>,
  rules: FundRules,
  { member, type }: Member,
): Explained<Decimal> {
  const { generalMinimum, directMinimum } = rules.parameters;
  const { value, explanation } = parameters.decimal(type === 'general' ? generalMinimum : directMinimum, { member });
  const untyped = { assumed: true, note: "The member's type is not given" };
  return {
    value,
    explanation: { ...explanation, ...figure(explanation.label, value, 'EUR'), ...(type ? {} : untyped) },
  };
}

/** Each part is a share, so the minimum applies to each. */
export function weighted(parts: readonly WeightedPart[], minimum: Decimal): Decimal {
  if (parts.length === 0) return minimum;
  const total = sum(parts.map(({ amount, weight }) => max(amount, minimum).times(weight)));
  return total.div(sum(parts.map(({ weight }) => weight)));
}

/** A period, cut before each day on which the member received accounts. */
function split({ from, to }: DayRange, receipts: readonly Day[]): DayRange[] {
  const starts = distinct([from, ...receipts.filter((day) => within(day, { from, to }))]).sort();
  return starts.map((start, index) => ({ from: start, to: addDays(starts[index + 1] ?? addDays(to, 1), -1) }));
}

function explainPart({ from, to, level, daily }: Part, statistic: string): Explanation {
  return figure(`${statistic === 'peak' ? 'Peak' : 'Mean'} daily margin, ${from} to ${to}`, level, 'EUR', {
    parts: daily.map(({ day, margin }) => figure(day, margin, 'EUR')),
  });
}

/**
 * Takes the context of the day on which the fund is set. An account's whole period goes to the member that holds it on
 * that day: so a receiver bears its margin from before a merger or transfer, and a deleted account counts for no one.
 */
export function sharesOf(
  context: Context,
  rules: FundRules,
  occasion: Occasion,
  days: readonly DailyMargins[],
): ShareAsSet[] {
  const { roster, parameters, facts } = context;
  const received = groupBy(
    facts.all(events).filter(({ kind }) => kind !== 'deletion'),
    (event) => event.to_member,
  );
  const statistic = parameters.text(rules.parameters.statistic);
  const staying = [...roster.members.values()].filter(({ member }) => !roster.left.has(member));
  return staying.map((row) => {
    const { member } = row;
    const accounts = roster.accountsOf(member).map(({ account }) => account);
    const receipts = (received.get(member) ?? []).map(({ date }) => date);
    const parts = split(occasion, receipts).flatMap((range): Part[] => {
      const daily = days
        .filter(({ day }) => within(day, range))
        .map(({ day, margins }) => ({
          day,
          margin: sum(accounts.map((account) => max(margins.get(account) ?? ZERO, ZERO))),
        }));
      if (daily.length === 0) return [];
      const margins = daily.map(({ margin }) => margin);
      const level = statistic.value === 'peak' ? max(ZERO, ...margins) : sum(margins).div(daily.length);
      return [{ ...range, weight: daysBetween(range.from, range.to) + 1, level, daily }];
    });
    const rate = parameters.decimal(rules.parameters.rate, { member });
    const minimum = minimumOf(context, rules, row);
    const rated = parts.map(({ weight, level }) => ({ weight, amount: percentOf(rate.value, level).toFixed() }));
    const share = money(weighted(rated, minimum.value));
    const isSplit = parts.length > 1;
    const margins = parts.map((part) => {
      const margin = explainPart(part, statistic.value);
      if (!isSplit) return margin;
      return figure(
        `Share for ${part.from} to ${part.to}`,
        max(minimum.value, percentOf(rate.value, part.level)),
        'EUR',
        {
          article: rules.articles.events,
          note: `Its weight is ${part.weight} calendar days`,
          parts: [margin],
        },
      );
    });
    const unknown = finding('Daily margin', 'not known', { note: 'No clearing day of the period has data' });
    const working = figure('Default fund share', share, 'EUR', {
      article: occasion.kind === 'initial' ? rules.articles.initial : rules.articles.period,
      note: `${isSplit ? 'The parts before and after a merger or transfer, weighted by calendar days. Each is the' : 'The'} larger of the minimum and the rate times the daily margin, which is the sum over the member's accounts, none below zero`,
      parts: [
        minimum.explanation,
        rate.explanation,
        statistic.explanation,
        ...(margins.length > 0 ? margins : [unknown]),
      ],
    });
    return { member, share, type: row.type ?? 'direct', parts: rated, working };
  });
}
