import type { BuildOptions } from 'esbuild';
import { pdfPlugin } from './pdf-plugin.ts';

export const BUNDLE = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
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
