/** Orders in bilateral contracts. */
export const bilateral = {} as const;
