/** Margin calls. */
export const calls = {} as const;
