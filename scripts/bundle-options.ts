import { readdirSync, readFileSync } from 'node:fs';
import type { BuildOptions } from 'esbuild';
import { fingerprint } from '../shared/core/digest.ts';
import { pdfPlugin } from './pdf-plugin.ts';

const SHARED = new URL('../shared/', import.meta.url);
const sources = readdirSync(SHARED, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
const rules = fingerprint(...sources.sort().map((name) => readFileSync(new URL(name, SHARED), 'utf8')));

export const BUNDLE = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  define: { BUILT_RULES: JSON.stringify(rules) },
  logLevel: 'warning',
  metafile: true as const,
} satisfies BuildOptions;

/** As an ES module, in which bundled CommonJS can still require Node's own. */
export const MODULE_BUNDLE = {
  ...BUNDLE,
  format: 'esm',
  plugins: [pdfPlugin],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
} satisfies BuildOptions;
