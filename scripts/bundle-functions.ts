import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Metafile, type Plugin } from 'esbuild';
import { FUNCTION_NAMES } from '../infra/function-names.ts';
import { LANGUAGES } from '../shared/wording/languages.ts';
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

/** Few requests make a PDF or a Word document, so `web` keeps that code in files of their own, which no cold start has to read. */
const documentsApart: Plugin = {
  name: 'documents-apart',
  setup({ onResolve }) {
    onResolve({ filter: /\/pdf\/document\.ts$/ }, () => ({ path: './pdf.mjs', external: true }));
    onResolve({ filter: /\/docx\.ts$/ }, () => ({ path: './docx.mjs', external: true }));
  },
};

/** Each translation lies beside its function, and is read only when someone is written to in it. */
const translationsApart: Plugin = {
  name: 'translations-apart',
  setup({ onResolve, onEnd, initialOptions }) {
    onResolve({ filter: /^\.\/\w\w\/index\.ts$/ }, ({ path, kind }) =>
      kind === 'dynamic-import' ? { path: `./${path.slice(2, 4)}.mjs`, external: true } : undefined,
    );
    onEnd(async ({ metafile }) => {
      const entries = Object.entries(metafile?.outputs ?? {}).flatMap(([output, { imports }]) =>
        LANGUAGES.filter((language) => imports.some(({ path }) => path === `./${language}.mjs`)).map((language) => ({
          in: `shared/wording/${language}/index.ts`,
          out: `${basename(dirname(output))}/${language}`,
        })),
      );
      if (entries.length > 0) await bundle(entries, initialOptions.outdir ?? '', []);
    });
  },
};

const handler = (name: string) => ({ in: `functions/${name}.ts`, out: `${name}/index` });

/** Writes each handler as `outdir/NAME/index.mjs`, with the pinned SDK inside: Lambda's own changes without notice. */
export function bundleFunctions(outdir: string): Promise<Metafile[]> {
  const others = FUNCTION_NAMES.filter((name) => name !== 'set-aside' && name !== 'web');
  return Promise.all([
    bundle(others.map(handler), outdir, []),
    bundle([handler('set-aside')], outdir, [withoutWorkbooks]),
    bundle([handler('web')], outdir, [documentsApart]),
    bundle(
      [
        { in: 'shared/reports/pdf/document.ts', out: 'web/pdf' },
        { in: 'shared/desk/forms/docx.ts', out: 'web/docx' },
      ],
      outdir,
      [],
    ),
  ]);
}

async function bundle(
  entries: readonly { in: string; out: string }[],
  outdir: string,
  plugins: readonly Plugin[],
): Promise<Metafile> {
  const source = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
  const { metafile } = await build({
    ...MODULE_BUNDLE,
    entryPoints: entries.map((entry) => ({ ...entry, in: source(entry.in) })),
    outdir,
    outExtension: { '.js': '.mjs' },
    minify: true,
    // Logs give a failure's stack without its message, so the names must mean something.
    keepNames: true,
    charset: 'utf8',
    target: 'node24',
    plugins: [...MODULE_BUNDLE.plugins, environmentCredentials, translationsApart, ...plugins],
  });
  return metafile;
}
