/** What follows from a shortfall in gas balancing. */
export const escalation = {} as const;
