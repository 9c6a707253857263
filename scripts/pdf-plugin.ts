import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Plugin } from 'esbuild';

const font = (weight: string): string => `@expo-google-fonts/noto-sans/${weight}/NotoSans_${weight}.ttf`;

/** The PDF library and its fonts read files beside their code, which a bundle does not have. */
export const pdfPlugin: Plugin = {
  name: 'pdf',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]pdf[\\/]font-files\.ts$/ }, ({ path }) => ({
      resolveDir: dirname(path),
      contents: `import one from '${font('400Regular')}'; import other from '${font('700Bold')}';
        export const [regular, bold] = [Buffer.from(one, 'base64'), Buffer.from(other, 'base64')];`,
    }));
    onLoad({ filter: /\.ttf$/ }, async ({ path }) => ({ contents: await readFile(path), loader: 'base64' }));
    onLoad({ filter: /[\\/]binaryTrie\.node\.js$/ }, ({ path }) => ({
      resolveDir: dirname(path),
      contents: "export * from './binaryTrie.browser.js';",
    }));
    onLoad({ filter: /[\\/]js[\\/](virtual-fs|pdfkit)\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace(/__(dir|file)name/g, '"/"'),
    }));
  },
};
