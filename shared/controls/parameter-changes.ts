import { callKey } from '../clearing/commitments/call.ts';
import { type Found, hiding } from '../clearing/commitments/review.ts';
import { REVIEW, reviewParameters } from '../clearing/commitments/review-parameters.ts';
import type { Requirement } from '../clearing/cover/requirement.ts';
import { parameterRows } from '../clearing/datasets.ts';
import { someOf } from '../clearing/findings.ts';
import type { Context } from '../clearing/market.ts';
import { distinct } from '../core/collections.ts';
import { type Currency, decimal, formatMoney, max, percentOf, sum } from '../core/money.ts';
import { type Override, termsOf } from '../core/parameters.ts';
import { controlsOf, hadFourEyes, hasFourEyes } from './four-eyes.ts';

type Cover = ReadonlyMap<string, Requirement>;

const isControl = (name: string): boolean => reviewParameters.some((one) => one.name === name);

/** A row that is dated ahead is judged on the day on which it takes effect. */
export const parametersBegun = ({ facts, date, today }: Context): Override[] =>
  facts.all(parameterRows).filter(({ name, from }) => from <= (isControl(name) ? today : date));

const beyond = (rows: readonly Override[], others: readonly Override[]): Override[] => {
  const known = new Set(others.map(termsOf));
  return rows.filter((row) => !known.has(termsOf(row)));
};

/** The rows that have come into force or gone since they were last trusted. */
export function changedParameters(context: Context): Override[] {
  const [trusted = [], current] = [context.ledger.trusted?.parameters, parametersBegun(context)];
  return [...beyond(current, trusted), ...beyond(trusted, current)];
}

/** Sets today's cover beside what the trusted parameters would give. */
export function doubtfulParameters(
  context: Context,
  cover: Cover,
  currency: Currency,
  coverWith: (rows: readonly Override[]) => Cover | undefined,
): Found[] {
  const changed = changedParameters(context);
  const before = changed.length > 0 ? coverWith(context.ledger.trusted?.parameters ?? []) : undefined;
  if (!before) return [];

  const isShort = (row: Requirement | undefined): boolean => decimal(row?.shortfall ?? 0).gt(0);
  const ended = context.openCalls.filter(
    (call) => isShort(before.get(callKey(call))) && !isShort(cover.get(callKey(call))),
  );
  const totalOf = (rows: Cover) => sum([...rows.values()].map(({ required }) => max(required, 0)));
  const [was, is] = [totalOf(before), totalOf(cover)];
  const isHalved = was.minus(is).gt(percentOf(controlsOf(context).decimal(REVIEW.parameterFallPct).value, was));
  const lowered = [...cover].filter(([key, row]) =>
    decimal(row.required).lt(before.get(key)?.required ?? row.required),
  );
  const threshold = changed.find(({ name }) => name !== REVIEW.fourEyes.name && isControl(name));
  const effects = [
    ...(ended.length > 0 ? [`would close ${someOf(ended.map(({ id }) => id))}`] : []),
    ...(isHalved
      ? [`lowers the total requirement from ${formatMoney(was, currency)} to ${formatMoney(is, currency)}`]
      : []),
    ...(hadFourEyes(context) && !hasFourEyes(context) ? ['ends the four-eyes rule'] : []),
    ...(hadFourEyes(context) && threshold ? ['moves a threshold of the controls'] : []),
  ];
  const first = threshold ?? changed[0];
  if (!first || effects.length === 0) return [];
  const hides = [...before].flatMap(([key, row]) =>
    decimal(row.shortfall).gt(cover.get(key)?.shortfall ?? 0) ? row : [],
  );
  const holders = new Map(
    [...ended, ...hides, ...(isHalved ? lowered.map(([, row]) => row) : [])].map((one) => [callKey(one), one]),
  );
  return [
    {
      kind: 'parameter',
      reason: `The change of ${someOf(distinct(changed.map(({ name }) => name)))} ${effects.join(', and ')}.`,
      file: first.file,
      line: first.line,
      ...hiding(context.openCalls, cover, hides),
      holders: [...holders.values()].map(({ member, account }) => ({ member, account })),
    },
  ];
}
