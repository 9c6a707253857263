import { fileURLToPath } from 'node:url';
import { build, type Metafile, type Plugin } from 'esbuild';
import { FUNCTION_NAMES } from '../infra/function-names.ts';
import { MODULE_BUNDLE } from './bundle-options.ts';

/** Lambda puts its role's keys in the environment. The SDK's other sources, such as SSO, are 100 KB of dead weight. */
const environmentCredentials: Plugin = {
  name: 'environment-credentials',
  setup({ onLoad }) {
    onLoad({ filter: /@aws-sdk[\\/]credential-provider-node[\\/]dist-es[\\/]index\.js$/ }, () => ({
      contents: "export { fromEnv as defaultProvider } from '@aws-sdk/credential-provider-env';",
    }));
  },
};

/** `set-aside` shares the code of `ingest` but reads no file, so it need not carry the readers of workbooks. */
const withoutWorkbooks: Plugin = {
  name: 'without-workbooks',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]read-workbook\.ts$/ }, () => ({
      contents: "throw new Error('This function reads no workbooks');",
    }));
  },
};

/** Writes each handler as `outdir/NAME/index.mjs`, with the pinned SDK inside: Lambda's own changes without notice. */
export function bundleFunctions(outdir: string): Promise<Metafile[]> {
  const others = FUNCTION_NAMES.filter((name) => name !== 'set-aside');
  return Promise.all([bundle(others, outdir, []), bundle(['set-aside'], outdir, [withoutWorkbooks])]);
}

async function bundle(names: readonly string[], outdir: string, plugins: readonly Plugin[]): Promise<Metafile> {
  const source = (name: string): string => fileURLToPath(new URL(`../functions/${name}.ts`, import.meta.url));
  const { metafile } = await build({
    ...MODULE_BUNDLE,
    entryPoints: names.map((name) => ({ in: source(name), out: `${name}/index` })),
    outdir,
    outExtension: { '.js': '.mjs' },
    minify: true,
    // Logs give a failure's stack without its message, so the names must mean something.
    keepNames: true,
    charset: 'utf8',
    target: 'node24',
    plugins: [...MODULE_BUNDLE.plugins, environmentCredentials, ...plugins],
  });
  return metafile;
}
