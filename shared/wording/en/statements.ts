/** Monthly statements. */
export const statements = {} as const;
