import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openStateFolder } from '../../../cli/local/state-folder.ts';
import { grouped } from '../../../shared/core/money.ts';
import { scratchFolder } from '../../support/desk.ts';
import { siteOf } from '../support.ts';

test.each([1, 2, 3])("a member's pages show the last run of a state of format %i", async (format) => {
  const folder = scratchFolder();
  execFileSync('tar', ['-xzf', `test/fixtures/format-${format}.tar.gz`, '-C', folder]);
  const store = await openStateFolder(join(folder, 'state'));
  onTestFinished(() => store.close());
  const { signIn, faults } = siteOf({ store });
  const { markets } = JSON.parse(readFileSync(join(folder, 'last-run.json'), 'utf8'));
  for (const [market, { calls, requirements }] of Object.entries(markets)) {
    const { member } = calls[0] ?? requirements[0];
    const own = await signIn({ market, member });
    const home = `/markets/${market}/members/${member}`;
    expect(await own.text(home)).toContain(grouped(requirements.find((row) => row.member === member).required));
    expect(await own.text(home)).toMatch(/<main><div class="(caution|alert)">.*does not know all that you may owe/s);
    for (const path of ['/history', '/letters', '/what-if', ...(market === 'ibex' ? [] : ['/releases'])])
      expect([path, (await own.get(home + path)).status]).toEqual([path, 200]);
  }
  expect(faults).toEqual([]);
});
