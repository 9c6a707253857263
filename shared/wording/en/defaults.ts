/** Unpaid settlements, blocks and defaults. */
export const defaults = {} as const;
