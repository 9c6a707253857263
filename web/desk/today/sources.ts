import { closingItems } from './closing.ts';
import { dataItems, reviewItems } from './data.ts';
import { blockItems, defaultItems, unpaidItems } from './defaults.ts';
import type { ItemSource } from './item.ts';
import { heldItems, mailItems } from './mail.ts';
import { fundItems, guaranteeItems, joiningItems, owedBackItems } from './membership.ts';
import { callItems, lapseItems, paymentItems, releaseItems } from './money.ts';

/** All that Today asks about each market. */
export const SOURCES: readonly ItemSource[] = [
  ...[reviewItems, dataItems, heldItems, mailItems],
  ...[callItems, paymentItems, releaseItems, lapseItems],
  ...[unpaidItems, blockItems, defaultItems, closingItems],
  ...[guaranteeItems, fundItems, joiningItems, owedBackItems],
];
