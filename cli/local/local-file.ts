import { open } from 'node:fs/promises';
import type { DropFile } from '../../shared/drops/drop.ts';

const CHUNK_BYTES = 1 << 20;

export function localFile(path: string, name: string, size: number): DropFile {
  return { name, size, open: () => chunksOf(path, Math.min(size + 1, CHUNK_BYTES)) };
}

/** One buffer fills while the other is read. A new one for each chunk would pile up until the next garbage collection. */
async function* chunksOf(path: string, chunkBytes: number): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  const fill = (buffer: Buffer) => {
    const filling = file.read(buffer, 0, buffer.length, null);
    // A failure is thrown where the chunk is awaited, if it ever is.
    filling.catch(() => {});
    return filling;
  };
  try {
    let spare: Buffer = Buffer.allocUnsafeSlow(chunkBytes);
    for (let read = await fill(Buffer.allocUnsafeSlow(chunkBytes)); read.bytesRead > 0; ) {
      const next = fill(spare);
      yield read.buffer.subarray(0, read.bytesRead);
      spare = read.buffer;
      read = await next;
    }
  } finally {
    await file.close();
  }
}
