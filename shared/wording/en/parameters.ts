/** Changes of parameters. */
export const parameters = {} as const;
