import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { contentsOf } from '../support/folders.ts';

const jsonOf = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { components } = jsonOf('dist/bundled.cdx.json');
const listed = components.map(({ name, version }) => `${name} ${version}`);

test('the list has each package whose code is in the bundles, in its locked version', () => {
  // Outside the minified functions, esbuild names the source of each piece in a comment.
  const code = ['dist/cli', 'dist/lib'].flatMap((folder) => Object.values(contentsOf(folder))).join('\n');
  const folders = [...code.matchAll(/^\/\/ \S*?((?:node_modules\/(?:@[^/]+\/)?[^/]+\/)+)/gm)].map(([, path]) =>
    path.slice(0, -1),
  );
  const { packages } = jsonOf('package-lock.json');
  const seen = [...new Set([...folders, 'node_modules/@middy/core'])].map(
    (folder) => `${folder.split('node_modules/').at(-1)} ${packages[folder].version}`,
  );
  expect(seen.length).toBeGreaterThan(20);
  expect(seen.filter((one) => !listed.includes(one))).toEqual([]);
  expect(listed.filter((one) => /^(aws-cdk-lib|vitest|esbuild) /.test(one))).toEqual([]);
});

test('it is shipped with the licences, and none of them binds the house to publish its own code', () => {
  expect(jsonOf('package.json').files).toEqual(
    expect.arrayContaining(['dist/bundled.cdx.json', 'dist/bundled-licences.txt']),
  );
  const notices = readFileSync('dist/bundled-licences.txt', 'utf8');
  expect(listed.filter((one) => !notices.includes(`${one} (`))).toEqual([]);
  const licences = new Set(components.map(({ licenses }) => licenses[0].expression));
  const permissive = /^(MIT(-0)?|ISC|Apache-2\.0|0BSD|BSD-[23]-Clause|Unlicense|Zlib|BlueOak-1\.0\.0|OFL-1\.1)$/;
  const parts = [...licences].flatMap((one) => one.replace(/[()]/g, '').split(' AND '));
  // Of a choice of licences, one is enough.
  expect(parts.filter((one) => !one.split(' OR ').some((choice) => permissive.test(choice)))).toEqual([]);
});
