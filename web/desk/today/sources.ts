import type { ItemSource } from './item.ts';

/** All that Today asks about each market. */
export const SOURCES: readonly ItemSource[] = [];
