import type { Store } from '../../storage/ports.ts';
import { servedOrigin } from '../access/grants.ts';
import { isDelivering } from '../send/delivering.ts';

const THIS_MACHINE = /^(127\.|localhost$|\[::1?\]$|0\.0\.0\.0$)/;

/** Where members sign in, if anywhere. An address on this machine is of no use in a letter that leaves it. */
export async function loginArea(store: Store): Promise<string | undefined> {
  if (store.site) return store.site.origin;
  const origin = await servedOrigin(store);
  return origin && THIS_MACHINE.test(new URL(origin).hostname) && (await isDelivering(store.table))
    ? undefined
    : origin;
}
