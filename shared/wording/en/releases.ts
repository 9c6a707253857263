/** Releases of collateral. */
export const releases = {} as const;
