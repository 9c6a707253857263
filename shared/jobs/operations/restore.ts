import * as z from 'zod';
import { ingest } from '../ingest/ingest.ts';
import { restoreVersion } from '../ingest/versions.ts';
import { marketIn, operation, reason } from './operation.ts';

export const restore = operation(
  z.strictObject({ file: z.string(), sha256: z.string().regex(/^[0-9a-f]{8,64}$/), reason }),
  async (context, { file, sha256, reason }) => {
    const { store, by, reopen } = context;
    const market = marketIn(context, file.split('/')[0] ?? '');
    const { changes } = await restoreVersion(store, market, file, sha256, { by, reason });
    // The version may have been read under other conventions, or be a mapping itself.
    await ingest(store, market, [], { reopen });
    return { file, restored: changes.length > 0 };
  },
);
