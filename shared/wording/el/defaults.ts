export const defaults = {};
