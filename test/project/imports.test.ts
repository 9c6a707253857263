import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { contentsOf } from '../support/folders.ts';

/** Each source file with those that it imports, for their types too. */
const graph = new Map(
  ['shared', 'cli', 'web', 'functions', 'infra'].flatMap((folder) =>
    Object.keys(contentsOf(folder)).map((name) => {
      const path = `${folder}/${name}`;
      const imports = [...readFileSync(path, 'utf8').matchAll(/(?:from |import\()'(\.[^']+\.ts)'/g)];
      return [path, imports.map(([, target]) => posix.join(posix.dirname(path), target))];
    }),
  ),
);

function circlesIn(imports) {
  const [circles, done] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (path.includes(file) || done.has(file)) return;
    for (const next of new Set(imports.get(file))) visit(next, [...path, file]);
    done.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

function reachedFrom(files) {
  const reached = new Set(files);
  for (const file of reached) for (const next of graph.get(file) ?? []) reached.add(next);
  return [...reached];
}

const within = (folder, files = [...graph.keys()]) => files.filter((file) => file.startsWith(`${folder}/`));

test('no imports go round in a circle', () => {
  expect(circlesIn(graph)).toEqual([]);
  expect(circlesIn(new Map([...graph, ['shared/core/day.ts', ['shared/core/time.ts']]]))).not.toEqual([]);
});

/** Each row imports only from the rows above it. Of two folders in one row, only the first imports the second. */
const ROWS = [
  'statistics core',
  'wording',
  'drops clearing',
  'ledger controls',
  'markets',
  'reports',
  'mail storage',
  'aws desk jobs',
];

function againstTheRows(imports) {
  const order = ROWS.flatMap((row) => row.split(' ').reverse());
  const placeOf = (file) => order.indexOf(/^shared\/(\w+)\//.exec(file)?.[1]);
  return within('shared').flatMap((file) =>
    imports.get(file).flatMap((one) => (placeOf(file) >= 0 && placeOf(one) > placeOf(file) ? `${file} → ${one}` : [])),
  );
}

test('the folders of shared import in one direction', () => {
  expect(againstTheRows(graph)).toEqual([]);
  expect(againstTheRows(new Map([...graph, ['shared/clearing/market.ts', ['shared/ledger/fold.ts']]]))).toHaveLength(1);
  const folders = new Set(within('shared').flatMap((file) => /^shared\/(\w+)\//.exec(file)?.[1] ?? []));
  expect([...folders].sort()).toEqual(ROWS.join(' ').split(' ').sort());
});

test('reports know nothing of mail or of the command line', () => {
  const imported = within('shared/reports').flatMap((file) => graph.get(file));
  expect([...within('shared/mail', imported), ...within('cli', reachedFrom(within('shared')))]).toEqual([]);
  expect(within('shared/reports', reachedFrom(within('shared/mail')))).not.toEqual([]);
});

test('only the list of markets, the exports and the order journal name a market', () => {
  const naming = [...graph].filter(
    ([file, imports]) =>
      !file.startsWith('shared/markets/') &&
      imports.some((one) => /^shared\/markets\/(?!alpex\/order-book)\w+\//.test(one)),
  );
  expect(naming.map(([file]) => file)).toEqual(['shared/index.ts']);
});
