import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findStack } from '../../cli/stack/find-stack.ts';
import { useGateway, xml } from '../aws/support/gateway.ts';
import { CONFIG, OPERATOR } from '../aws/support/template.ts';
import { outputOf } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';

test('a first deployment is not protected, and what it retains has no name that a second would need', async () => {
  const CDK_OUTDIR = scratchFolder();
  const ballast = { ...CONFIG, dataEvents: true, web: { operators: [OPERATOR] } };
  const CDK_CONTEXT_JSON = JSON.stringify({ ballast, firstDeployment: 'true' });
  const env = { ...process.env, CDK_OUTDIR, CDK_CONTEXT_JSON };
  expect((await outputOf(spawn(process.execPath, ['infra/synth.ts'], { env }))).code).toBe(0);
  const read = (name) => JSON.parse(readFileSync(join(CDK_OUTDIR, name), 'utf8'));
  expect(read('manifest.json').artifacts.Ballast.properties.terminationProtection).toBe(false);
  const retained = Object.values(read('Ballast.template.json').Resources).filter(
    (one) => one.DeletionPolicy === 'Retain',
  );
  expect(retained.length).toBeGreaterThan(10);
  expect(retained.flatMap(({ Properties }) => Object.keys(Properties).filter((key) => /Name$/.test(key)))).toEqual([]);
});

test.each([
  [true, /first deployment .* failed.*--no-enable-termination-protection --stack-name Desk.*firstDeployment/],
  [false, /^(?!.*termination-protection).*first deployment .* failed.*firstDeployment/],
])('a command says how to get past a failed first deployment (protected: %s)', async (isProtected, advice) => {
  const stack = `<StackStatus>ROLLBACK_COMPLETE</StackStatus><EnableTerminationProtection>${isProtected}</EnableTerminationProtection>`;
  const result = `<DescribeStacksResult><Stacks><member>${stack}</member></Stacks></DescribeStacksResult>`;
  (await useGateway()).use(
    () => true,
    () => xml(`<DescribeStacksResponse>${result}</DescribeStacksResponse>`),
  );
  await expect(findStack('Desk')).rejects.toThrow(advice);
});
