import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../../cli/program.ts';
import { referencePages } from '../../scripts/reference-pages.ts';
import { contentsOf } from '../support/folders.ts';
import { examplesIn, notInStory } from './examples.ts';

const pages = [
  ['README.md', readFileSync('README.md', 'utf8')],
  ...Object.entries(contentsOf('docs', 'utf8')).flatMap(([name, text]) =>
    name.endsWith('.md') ? [[`docs/${name}`, text]] : [],
  ),
];

const linksOf = (path, text) =>
  [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, target, anchor]) => ({
    file: target ? join(dirname(path), target) : path,
    anchor,
  }));

const anchorsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(Object.entries(referencePages()))('%s is what the source gives (npm run docs)', (path, content) => {
  expect(readFileSync(path, 'utf8')).toBe(content);
});

test.each(pages)('%s links and points only to files and headings that exist', (path, text) => {
  const links = linksOf(path, text);
  const paths = [...text.matchAll(/`((?:shared|cli|infra|functions|test|scripts|examples)\/[\w./-]+)`/g)].map(
    ([, target]) => target,
  );
  const targets = [...links.map(({ file }) => file), ...paths];
  expect(targets.filter((target) => !existsSync(target) && !/[A-Z]{4}/.test(target))).toEqual([]);
  expect(links.filter(({ file, anchor }) => anchor && !anchorsOf(file).includes(anchor))).toEqual([]);
});

test('the contents list every page', () => {
  const listed = linksOf('docs/README.md', readFileSync('docs/README.md', 'utf8')).map(({ file }) => file);
  expect(pages.map(([path]) => path).filter((path) => !path.endsWith('README.md') && !listed.includes(path))).toEqual(
    [],
  );
});

test('the manual has every command', () => {
  const manual = readFileSync('docs/reference/commands.md', 'utf8');
  const names = buildProgram().commands.map((command) => command.name());
  expect(names.filter((name) => !new RegExp(`(\`|ballast )${name}\\b`).test(manual))).toEqual([]);
});

test('each command that the manual shows exists, with its flags', () => {
  const { commands } = buildProgram();
  const unknown = pages.flatMap(([path, text]) =>
    [...text.matchAll(/(?:`|^ *)ballast ([a-z-]+)([^`\n#]*)/gm)].flatMap(([shown, name, rest]) => {
      const flags = commands.find((one) => one.name() === name)?.options.map(({ long }) => long);
      return flags && (rest.match(/--[\w-]+/g) ?? []).every((flag) => flags.includes(flag)) ? [] : `${path}: ${shown}`;
    }),
  );
  expect(unknown).toEqual([]);
});

const storyNamed = (name) => JSON.parse(readFileSync(`test/stories/${name}.json`, 'utf8'));

test.each(pages.flatMap(([path, text]) => examplesIn(text).map(({ story, text }) => [path, story, text])))(
  '%s has the amounts and days of the story %s',
  (_, story, text) => expect(notInStory(text, storyNamed(story))).toEqual([]),
);

test('an example that strays from its story is noticed', () => {
  const text = 'On Friday 5 October, 51,000 EUR is due at 12:00 on 20 October.\n| Monday 5 October | 170,000 EUR |';
  expect(notInStory(text, storyNamed('manual/ibex-life-of-a-call'))).toEqual([
    ...['51,000', 'Friday 5 October', '20 October', '12:00'],
    '170,000',
  ]);
});
