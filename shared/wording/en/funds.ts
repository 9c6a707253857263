/** Default funds. */
export const funds = {} as const;
