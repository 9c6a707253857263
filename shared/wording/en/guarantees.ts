/** The life of a guarantee, fund dues, joining and leaving. */
export const guarantees = {} as const;
