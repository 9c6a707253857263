import * as z from 'zod';
import type { Market } from '../../clearing/market.ts';
import { UserError } from '../../core/errors.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { ingest } from '../ingest/ingest.ts';
import { withdraw as withdrawFile } from '../ingest/withdraw.ts';
import { withdrawVersion } from '../ingest/withdraw-version.ts';
import { marketIn, type OperationContext, operation } from './operation.ts';

export const withdraw = operation(
  z.strictObject({
    file: z.string(),
    reason: z.string().optional(),
    sha256: z
      .string()
      .regex(/^[0-9a-f]{8,64}$/i, 'give at least 8 digits of the hash')
      .optional(),
  }),
  async (context, { file: written, reason, sha256 }) => {
    const file = written.replaceAll('\\', '/').normalize('NFC');
    const market = marketIn(context, file.split('/')[0] ?? '');
    const [change] = sha256
      ? await withdrawOnly(context, market, file, sha256.toLowerCase(), reason)
      : (await withdrawFile(context.store, market, file, reason, context.by)).changes;
    // Files that were read by a withdrawn mapping or convention are read again, so that this is part of the effect.
    if (change && context.reopen) await ingest(context.store, market, [], { reopen: context.reopen });
    return { file, withdrawn: change !== undefined, notes: change?.notes ?? [] };
  },
);

/** Only the version that was meant, so that a repeat takes out no other. */
async function withdrawOnly(
  { store, by }: OperationContext,
  market: Market,
  file: string,
  hash: string,
  reason?: string,
) {
  const known = (await readCatalog(store, market.name)).files.find(({ name }) => name === file);
  const isMeant = (version?: { readonly sha256: string }): boolean => version?.sha256.startsWith(hash) ?? false;
  if (!known || (known.errors && isMeant(known.latest)))
    return (await withdrawFile(store, market, file, reason, by)).changes;
  if (known.accepted && isMeant(known.accepted))
    return (await withdrawVersion(store, market, { file, sha256: known.accepted.sha256, reason, by })).changes;
  if (isMeant(known.latest)) return [];
  throw new UserError(`${file} is no longer that version. "ballast status --files" gives the one that counts.`);
}
