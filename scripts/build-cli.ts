import { readFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { BUNDLE } from './bundle-options.ts';

const DYNALITE_EDITS = [
  // The bundler follows a computed name only if it has an extension.
  ["/' + action)", "/' + action + '.js')"],
  // Node warns of url.parse in any file outside node_modules. The SDK sends no query.
  ['url.parse(req.url, true).query', '{}'],
] as const;

const bundledDynalite: Plugin = {
  name: 'bundled-dynalite',
  setup({ onLoad }) {
    onLoad({ filter: /dynalite[\\/]index\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const absent = DYNALITE_EDITS.find(([old]) => !source.includes(old));
      if (absent) throw new Error(`dynalite no longer has ${absent[0]}`);
      return { contents: DYNALITE_EDITS.reduce((text, [old, edited]) => text.replaceAll(old, edited), source) };
    });
  },
};

/** One bundle starts far sooner than thousands of modules, and fixes the SDK's version. `level` has a native part. */
export async function buildCli(): Promise<void> {
  await build({ ...BUNDLE, entryPoints: ['cli/launcher.ts'], outfile: 'dist/ballast.js', format: 'esm' });
  await build({
    ...BUNDLE,
    entryPoints: ['cli/main.ts'],
    outfile: 'dist/program.cjs',
    // V8 can hand over the compiled code of a script, and not that of a module. A script has no import().
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'launcherUrl' },
    external: ['level'],
    plugins: [bundledDynalite],
    // There is less to parse, and a stack trace keeps its names.
    minifyWhitespace: true,
    lineLimit: 200,
  });
}
