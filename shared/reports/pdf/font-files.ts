import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

// A bundle has the bytes in place of this module: see scripts/pdf-plugin.ts.
const read = (weight: string): Buffer =>
  readFileSync(createRequire(import.meta.url).resolve(`@expo-google-fonts/noto-sans/${weight}/NotoSans_${weight}.ttf`));

/** Noto Sans, which has Latin, Greek and Cyrillic. */
export const [regular, bold] = [read('400Regular'), read('700Bold')];
