import { execFileSync, spawnSync } from 'node:child_process';

/** Whether a test that needs this program is to be skipped. In CI it never is. */
export const lacks = (program) => !process.env.FULL_SWEEPS && spawnSync(program, ['--help']).error !== undefined;

/** What a reader sees in a PDF. */
export const pdfText = (bytes) => execFileSync('pdftotext', ['-layout', '-', '-'], { input: bytes }).toString();

export const hledger = (journal, ...args) =>
  execFileSync('hledger', ['-f', '-', ...args], {
    input: journal,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  }).toString();
