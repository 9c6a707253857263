import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDrop } from '../../shared/drops/read-drop.ts';

/** A dropped file held in memory, which arrives in pieces of `chunkBytes`. Each overwrites the one before. */
export function dropOf(name, content, chunkBytes = 65_536) {
  const bytes = Buffer.from(content);
  return {
    name,
    size: bytes.length,
    async *open() {
      const chunk = Buffer.alloc(Math.min(chunkBytes, bytes.length));
      for (let at = 0; at < bytes.length; at += chunkBytes) yield chunk.subarray(0, bytes.copy(chunk, 0, at));
      chunk.fill(0);
    },
  };
}

/** One market's folder of drops as `{ datasetName: rows }`, each row with its `file` and `line`. Throws on errors. */
export async function readTables(market, folder) {
  const tables = {};
  for (const dataset of market.datasets) {
    const nested = join(folder, dataset.name);
    const paths = [
      ...readdirSync(folder).filter((name) => name.startsWith(`${dataset.name}.`)),
      ...(existsSync(nested) ? readdirSync(nested).map((name) => `${dataset.name}/${name}`) : []),
    ];
    for (const path of paths.sort()) {
      const file = `${market.name}/${path}`;
      const drop = dropOf(file, readFileSync(join(folder, path)));
      const { rows, errors } = await readDrop(drop, { market, dataset, foreignZones: 'reject' });
      if (errors.length > 0)
        throw new Error(errors.map(({ line, message }) => `${file}:${line} ${message}`).join('\n'));
      tables[dataset.name] = [...(tables[dataset.name] ?? []), ...rows.map((row) => ({ ...row, file }))];
    }
  }
  return tables;
}
