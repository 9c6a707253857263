import { statSync } from 'node:fs';
import type { Market } from '../../shared/clearing/market.ts';
import type { CleanRow, Dataset } from '../../shared/core/dataset.ts';
import { type Block, count, list, paragraph, table } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { headersFileLines } from '../../shared/desk/answers/proposed-headers.ts';
import { problemList } from '../../shared/desk/answers/run.ts';
import { datasetNamed } from '../../shared/desk/datasets.ts';
import type { Conventions, DropFile, MappedHeader, Reading } from '../../shared/drops/drop.ts';
import { headerConventions } from '../../shared/drops/header-mapping.ts';
import { readDrop } from '../../shared/drops/read-drop.ts';
import { marketNamed } from '../../shared/markets/index.ts';
import { localFile } from '../local/local-file.ts';
import type { JsonOptions } from '../options.ts';
import { print } from '../output/print.ts';

export interface CheckOptions extends JsonOptions, Pick<Conventions, 'decimal' | 'dates' | 'encoding'> {
  readonly as: string;
  readonly timeZone?: string;
  /** The path of a `headers` file. */
  readonly headers?: string;
}

export async function check(path: string, options: CheckOptions): Promise<number> {
  const [marketName = '', datasetName, extra] = options.as.toLowerCase().split('/');
  if (!datasetName || extra) throw new UsageError('Give --as as MARKET/DATASET, such as ibex/trades.');
  const market = marketNamed(marketName);
  const dataset = datasetNamed(market, datasetName);

  const { decimal, dates, encoding, timeZone } = options;
  const stated = { decimal, dates, encoding, time_zone: timeZone };
  const conventions = { ...stated, ...(options.headers && (await mappingIn(options.headers, market))) };
  const reading = await readDrop(fileAt(path), { market, dataset, conventions, foreignZones: 'warn' });
  const { warnings, errors, proposedHeaders } = reading;
  const rows = reading.rows.filter((row) => dataset.isListed?.(row) ?? true);
  print(
    options.json,
    () => ({ rows: rows.map(({ line: _, ...cells }) => cells), warnings, errors, proposedHeaders }),
    () => report(path, options.as, dataset, { ...reading, rows }),
  );
  if (!options.json && proposedHeaders?.length) printProposal(market, proposedHeaders);
  return errors.length > 0 ? 1 : 0;
}

export function fileAt(path: string): DropFile {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new UsageError(`There is no file ${path}.`);
  return localFile(path, path, stats.size);
}

export async function mappingIn(path: string, market: Market): Promise<Conventions> {
  const dataset = datasetNamed(market, 'headers');
  const { rows, errors } = await readDrop(fileAt(path), { market, dataset, foreignZones: 'warn' });
  const [error] = errors;
  if (error) throw new UsageError(`${path}, line ${error.line}: ${error.message}`);
  return headerConventions(rows);
}

export function printProposal(market: Market, rows: readonly MappedHeader[]): void {
  const advice = `This mapping is a guess. Check it, fill in any empty header, try it with --headers FILE, and drop it as ${market.name}/headers.csv:`;
  process.stdout.write(['', advice, '', ...headersFileLines(rows), ''].join('\n'));
}

const ROWS_SHOWN = 5;

function report(path: string, as: string, dataset: Dataset, { rows, warnings, errors }: Reading): Block[] {
  const notes = list(warnings.map((warning) => `Warning: ${warning}`));
  if (errors.length > 0) return [paragraph(`${path} would be rejected as ${as}.`), problemList(path, errors), notes];
  const shown = rows.slice(0, ROWS_SHOWN);
  const columns = Object.keys(dataset.columns).filter((name) => shown.some((row) => row[name] !== undefined));
  const cell = (row: CleanRow, name: string): string => (typeof row[name] === 'object' ? '…' : String(row[name] ?? ''));
  return [
    paragraph(
      `${path} reads as ${count(rows.length, 'row')} of ${as}.${rows.length > ROWS_SHOWN ? ' The first are:' : ''}`,
    ),
    table(
      columns,
      shown.map((row) => columns.map((name) => cell(row, name))),
    ),
    notes,
  ];
}
