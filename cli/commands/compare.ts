import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { heading, paragraph } from '../../shared/core/document.ts';
import { messageOf, UsageError, UserError } from '../../shared/core/errors.ts';
import { problemList } from '../../shared/desk/answers/run.ts';
import { compare as compareFigures, type Question } from '../../shared/desk/compare/compare.ts';
import { comparisonBlocks, signablePdf } from '../../shared/desk/compare/report.ts';
import { readTheirs } from '../../shared/desk/compare/their-figures.ts';
import { readLastBook } from '../../shared/jobs/run/book.ts';
import { marketNamed } from '../../shared/markets/index.ts';
import { print } from '../output/print.ts';
import { withWorkspace } from '../workspace.ts';
import { fileAt, mappingIn, printProposal } from './check.ts';
import type { DeskOptions } from './desk/options.ts';

export interface CompareOptions extends DeskOptions, Question {
  /** The path of a `headers` file. */
  readonly headers?: string;
  readonly out?: string;
}

export async function compare(path: string, options: CompareOptions): Promise<number> {
  const { json, out, from, date, tolerance } = options;
  if (!options.market) throw new UsageError('Say which market the figures are of, with --market.');
  if (from && date && from > date) throw new UsageError(`--from ${from} is after --date ${date}.`);
  if (tolerance?.startsWith('-')) throw new UsageError('--tolerance cannot be below zero.');
  if (out && !/\.pdf$/i.test(out)) throw new UsageError('The report is a PDF: give --out a name that ends in .pdf.');
  const market = marketNamed(options.market);
  const file = { ...fileAt(path), name: basename(path) };
  const mapping = options.headers ? await mappingIn(options.headers, market) : undefined;
  const { theirs, comparison } = await withWorkspace(options, 'read', async ({ store }) => {
    const source = { store, market, ...(await readLastBook(store, market.name)) };
    const theirs = await readTheirs(source, file, mapping);
    return { theirs, comparison: theirs.errors.length > 0 ? undefined : await compareFigures(source, theirs, options) };
  });
  if (!comparison) {
    const { errors, warnings, proposedHeaders } = theirs;
    print(
      json,
      () => ({ agrees: false, errors, warnings, proposedHeaders }),
      () => [paragraph(`${path} cannot be read, so nothing was compared.`), problemList(path, errors)],
    );
    if (!json && proposedHeaders?.length) printProposal(market, proposedHeaders);
    return 1;
  }
  if (out)
    await writeFile(out, await signablePdf(comparison)).catch((error) => {
      throw new UserError(`The report cannot be written to ${out}: ${messageOf(error)}`);
    });
  const explained = comparison.differences.find(({ run, ours }) => run !== null && ours !== null);
  const whose = market.payments?.perMember ? 'member' : 'account';
  print(
    json,
    () => ({ ...comparison, errors: [], report: out ?? null }),
    () => [
      heading(`${market.title}: the house's figures beside Ballast's`),
      ...comparisonBlocks(comparison),
      ...(explained
        ? [
            paragraph(
              `For a whole working: ballast explain ${explained.field} --market ${market.name} --${whose} ${explained.account} --run ${explained.run}`,
            ),
          ]
        : []),
      paragraph(out ? `The report to sign is in ${out}.` : 'For a report to sign, add --out report.pdf.'),
    ],
  );
  return comparison.agrees ? 0 : 1;
}
