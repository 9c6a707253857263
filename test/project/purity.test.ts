import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { contentsOf } from '../support/folders.ts';

const RULE_FOLDERS = [
  'shared/core',
  'shared/statistics',
  'shared/wording',
  'shared/clearing',
  'shared/ledger',
  'shared/controls',
  'shared/markets',
];
const PURE_PACKAGES = ['decimal.js', 'temporal-polyfill', 'jstat', 'zod', '@fluent', 'node:crypto'];
const CLOCK_OR_CHANCE =
  /Date\.now|new Date\(\)|Temporal\.Now|performance\.now|Math\.random|randomUUID|randomBytes|\bprocess\.|\bfetch\(/;

const rules = RULE_FOLDERS.flatMap((folder) =>
  Object.keys(contentsOf(folder)).flatMap((name) => (name.endsWith('.d.ts') ? [] : `${folder}/${name}`)),
);

async function impureImports(entryPoints) {
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    packages: 'external',
    platform: 'node',
    metafile: true,
    write: false,
    outdir: 'unused',
  });
  const isPure = (path) =>
    RULE_FOLDERS.some((folder) => path.startsWith(`${folder}/`)) ||
    PURE_PACKAGES.some((name) => `${path}/`.startsWith(`${name}/`));
  return Object.entries(metafile.inputs).flatMap(([file, { imports }]) =>
    imports.flatMap(({ path }) => (isPure(path) ? [] : `${file} imports ${path}`)),
  );
}

test('rules import neither storage, mail, jobs nor AWS', async () => {
  expect(await impureImports(rules)).toEqual([]);
  expect(await impureImports(['shared/storage/dynamo-table.ts'])).toContain(
    'shared/storage/dynamo-table.ts imports @aws-sdk/client-dynamodb',
  );
});

test('rules read no clock, environment or chance', () => {
  expect(rules.filter((path) => CLOCK_OR_CHANCE.test(readFileSync(path, 'utf8')))).toEqual([]);
  expect(readFileSync('shared/storage/system-clock.ts', 'utf8')).toMatch(CLOCK_OR_CHANCE);
});

test("no market imports another's rules", () => {
  const crossing = rules.filter((path) => {
    const own = path.match(/^shared\/markets\/(\w+)\//)?.[1];
    return (
      own &&
      [...readFileSync(path, 'utf8').matchAll(/from '(?:\.\.\/)+(enexclear|alpex|ibex|agcs)\//g)].some(
        ([, other]) => other !== own,
      )
    );
  });
  expect(crossing).toEqual([]);
});
