/** Extraordinary increases. */
export const cover = {} as const;
