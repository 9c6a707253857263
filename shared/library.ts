import { asHeld } from './clearing/as-held.ts';
import { contextFor } from './clearing/context.ts';
import { collateral, conventions as conventionsDataset } from './clearing/datasets.ts';
import type { DayResult } from './clearing/day-result.ts';
import { headers } from './clearing/headers.ts';
import type { Market } from './clearing/market.ts';
import { strangers } from './clearing/members/strangers.ts';
import { absentCollateral, absentStatements, ofMoney } from './clearing/missing/money.ts';
import { bankGaps } from './clearing/payments/doubts.ts';
import { sortBy } from './core/collections.ts';
import { type Day, isDay } from './core/day.ts';
import { UserError } from './core/errors.ts';
import { type AnyFact, Facts, latestByKey } from './core/facts.ts';
import type { Conventions, Problem } from './drops/drop.ts';
import { headerConventions } from './drops/header-mapping.ts';
import { readDrop } from './drops/read-drop.ts';
import { noSuchDataset, placeDrop } from './jobs/ingest/drop-path.ts';
import { fileOf } from './jobs/ingest/originals.ts';
import { concludeDay } from './ledger/conclude.ts';

export class RejectedFileError extends UserError {
  override name = 'RejectedFileError';
  readonly file: string;
  readonly errors: readonly Problem[];

  constructor(file: string, errors: readonly Problem[]) {
    super(errors.map(({ line, message }) => `${file}, line ${line}: ${message}`).join('\n'));
    this.file = file;
    this.errors = errors;
  }
}

/**
 * Reads a market's files, given by their paths inside its folder, as a run reads files that it first sees together.
 * Throws a `RejectedFileError` for the first that is rejected.
 */
export async function readFacts(
  market: Market,
  files: Readonly<Record<string, string | Uint8Array>>,
): Promise<{ facts: Facts; warnings: string[] }> {
  const rows = new Map<string, AnyFact[]>();
  const warnings: string[] = [];
  const conventionsFirst = ([path]: [string, unknown]): number =>
    [conventionsDataset, headers].some(({ name }) => path.toLowerCase().startsWith(name)) ? 0 : 1;
  for (const [path, content] of sortBy(Object.entries(files), conventionsFirst, ([path]) => path)) {
    const name = `${market.name}/${path}`;
    const place = placeDrop([market], name);
    if (place.kind === 'litter') continue;
    const dataset = place.kind === 'drop' ? place.dataset : undefined;
    if (!dataset) throw new RejectedFileError(name, [{ line: 1, message: noSuchDataset(market) }]);
    const stated = rows.get(conventionsDataset.name)?.at(-1) as Conventions | undefined;
    const conventions = { ...stated, ...headerConventions(rows.get(headers.name) ?? []) };
    const reading = await readDrop(fileOf(name, content), { market, dataset, conventions, foreignZones: 'reject' });
    if (reading.errors.length > 0) throw new RejectedFileError(name, reading.errors);
    warnings.push(...reading.warnings.map((warning) => `${name}: ${warning}`));
    const read = reading.rows.map((row) => ({ ...row, file: name }));
    rows.set(dataset.name, latestByKey(dataset, [...(rows.get(dataset.name) ?? []), ...read]));
  }
  return {
    facts: asHeld(market, new Facts(new Map([...rows].map(([name, own]) => [name, { rows: own }])))),
    warnings,
  };
}

/** A day's figures, explanations and calls, as a first run on these facts would find them. It is pure. */
export function calculate(market: Market, facts: Facts, date: Day): DayResult {
  if (!isDay(date)) throw new UserError(`"${date}" is not a day written YYYY-MM-DD.`);
  const bare = contextFor(market, facts, date);
  const gaps = [
    ...strangers(facts, []),
    ...(facts.loaded.has(collateral.name) ? [] : absentCollateral(bare)),
    ...bankGaps(bare).gaps.map(ofMoney),
    ...absentStatements(bare),
  ];
  return concludeDay(contextFor(market, facts, date, { gaps })).result;
}
