import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../../cli/program.ts';
import { referencePages } from '../../scripts/reference-pages.ts';
import { contentsOf } from '../support/folders.ts';

const pages = [
  ['README.md', readFileSync('README.md', 'utf8')],
  ...Object.entries(contentsOf('docs', 'utf8')).flatMap(([name, text]) =>
    name.endsWith('.md') ? [[`docs/${name}`, text]] : [],
  ),
];

test.each(Object.entries(referencePages()))('%s is what the schemas give (npm run docs)', (path, content) => {
  expect(readFileSync(path, 'utf8')).toBe(content);
});

test.each(pages)('%s links and points only to files that exist', (path, text) => {
  const links = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(dirname(path), target));
  const paths = [...text.matchAll(/`((?:shared|cli|infra|functions|test|scripts|examples)\/[\w./-]+)`/g)].map(
    ([, target]) => target,
  );
  expect([...links, ...paths].filter((target) => !existsSync(target) && !/[A-Z]{4}/.test(target))).toEqual([]);
});

test('the manual has every command', () => {
  const manual = readFileSync('docs/reference/commands.md', 'utf8');
  const names = buildProgram().commands.map((command) => command.name());
  expect(names.filter((name) => !new RegExp(`(\`|ballast )${name}\\b`).test(manual))).toEqual([]);
});
