import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { outputOf } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';

/** A project with the packed package in it, and only what that declares. Nothing is fetched. */
function projectWithPackage() {
  const project = scratchFolder();
  const installed = join(project, 'node_modules/ballast');
  mkdirSync(installed, { recursive: true });
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  // `npm pack` would build again, under the other tests' feet.
  execFileSync('sh', ['-c', `tar -c package.json ${manifest.files.join(' ')} | tar -x -C "$0"`, installed]);
  writeFileSync(join(project, 'package.json'), '{"type":"module"}');
  const link = (names) => {
    for (const name of names) {
      mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
      symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name));
    }
  };
  link(Object.keys(manifest.dependencies));
  const run = (program, ...args) =>
    outputOf(spawn(program, args, { cwd: project, env: { ...process.env, CDK_OUTDIR: join(project, 'cdk.out') } }));
  return {
    project,
    link,
    run,
    manifest,
    ballast: (...args) => run(process.execPath, join(installed, manifest.bin.ballast), ...args),
  };
}

test("outside the checkout, the tutorial's commands and the manual's programs work and are typed", async () => {
  const { project, link, run, manifest, ballast } = projectWithPackage();
  const tutorial = readFileSync('docs/tutorial.md', 'utf8');
  const week = join(project, 'drops/enexclear/positions/week-42.csv');
  const commands = [...tutorial.matchAll(/^ballast (?!serve)([^#\n]+)/gm)].map(([, line]) => line.trim().split(' '));
  expect(commands.length).toBeGreaterThan(2);
  for (const command of [...commands, ['example']]) {
    if (command.includes('2026-10-16')) {
      mkdirSync(dirname(week));
      writeFileSync(week, /```csv\n([^`]+)/.exec(tutorial)[1]);
    }
    const { code, stderr } = await ballast(...command);
    expect([command, code, stderr.replace(/^(Reading|Running|Writing) .*\n/gm, '')]).toEqual([command, 0, '']);
  }

  const [rules, stack] = [...readFileSync('docs/technical/library.md', 'utf8').matchAll(/```ts\n([^`]|`(?!``))*/g)].map(
    ([block]) => block.slice(6),
  );
  writeFileSync(
    join(project, 'rules.ts'),
    `${rules}\n// @ts-expect-error\ncalculate(enexclear, facts, '2026-10-15').nothing;\n`,
  );
  expect((await run(process.execPath, 'rules.ts')).stdout).toMatch(/^complete \d+\.\d\d /);

  link([...Object.keys(manifest.peerDependencies), '@types/node']);
  writeFileSync(join(project, 'stack.ts'), stack);
  expect((await run(process.execPath, 'stack.ts')).code).toBe(0);
  expect(readFileSync(join(project, 'cdk.out/Ballast.template.json'), 'utf8')).toContain('Europe/Sofia');

  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
  expect(await run(resolve('node_modules/.bin/tsc'), ...flags, 'rules.ts', 'stack.ts')).toMatchObject({
    code: 0,
    stdout: '',
  });
});
