import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MARKETS } from '../../shared/markets/index.ts';
import { ballast } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';
import { hledger } from '../support/tools.ts';

test('the built command closes September of the example in every market', { timeout: 180_000 }, async () => {
  const state = scratchFolder();
  await ballast('example', '--state', state);
  for (const { name } of MARKETS) {
    const { files, statements } = (
      await ballast('close', '--market', name, '--period', '2026-09', '--state', state, '--json')
    ).json();
    const members = new Set(statements.map(({ member }) => member));
    expect(files.filter((file) => file.endsWith('.pdf'))).toHaveLength(members.size + 1);
    hledger(readFileSync(files.find((file) => file.endsWith('journal.ledger'))), 'check', '-s');
  }
});
