import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { bill } from './bill.ts';
import { closing, years } from './closing.ts';
import { cold, daily, harder, history, scale } from './command-line.ts';
import { handlers } from './handlers.ts';
import { accounts, trades, unstored } from './large-markets.ts';
import { rule } from './order-rule.ts';
import { first, requests } from './orders.ts';
import { pages } from './pages.ts';
import { reviews } from './reviews.ts';
import { slip } from './slip.ts';
import { statements } from './statements.ts';
import { hasGnuTime } from './support/measure.ts';
import type { Runtime, Setup } from './support/setup.ts';

const BENCHMARKS = new Map<string, (setup: Setup) => Promise<void>>(
  Object.entries({
    cold,
    daily,
    harder,
    history,
    slip,
    statements,
    closing,
    years,
    scale,
    accounts,
    trades,
    unstored,
    rule,
    requests,
    first,
    pages,
    reviews,
    handlers,
    bill,
  }),
);

function runtimeAt(path: string): Runtime {
  try {
    return { name: `Node ${execFileSync(path, ['-p', 'process.versions.node']).toString().split('.')[0]}`, path };
  } catch {
    throw new InvalidArgumentError('It cannot be run.');
  }
}

function wholeNumber(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number above zero.');
}

const program = new Command('npm run bench --')
  .description(
    'Times the built Ballast and its peers on invented data. docs/technical/performance.md describes each benchmark.',
  )
  .addArgument(new Argument('[benchmarks...]').choices([...BENCHMARKS.keys(), 'all']).default(['cold', 'daily']))
  .option('--rounds <count>', 'timed runs of each process', wholeNumber, 5)
  .option('--node <path>', 'another Node on which to run the command line as well', runtimeAt)
  .option('--keep', 'leave the data in its temporary folder, to profile on')
  .parse();
const [names] = program.processedArgs as [string[]];
const { rounds, node, keep } = program.opts<{ rounds: number; node?: Runtime; keep?: boolean }>();
const runtimes: Setup['runtimes'] = [runtimeAt(process.execPath), ...(node ? [node] : [])];

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${process.platform}, Node ${process.version}`,
);
if (!hasGnuTime)
  console.log(
    'GNU time is absent, so memory is not measured. Get it with "apt install time" or "brew install gnu-time".',
  );

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
for (const [name, benchmark] of BENCHMARKS) {
  if (!names.includes(name) && !names.includes('all')) continue;
  const folder = mkdtempSync(join(tmpdir(), `ballast-bench-${name}-`));
  const clear = () =>
    keep ? console.log(`The data is in ${folder}`) : rmSync(folder, { recursive: true, force: true });
  process.once('exit', clear);
  await benchmark({ folder, rounds, runtimes });
  process.off('exit', clear);
  clear();
}
