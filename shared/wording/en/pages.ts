/** The member's own pages. */
export const pages = {} as const;
