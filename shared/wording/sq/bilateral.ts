export const bilateral = {};
