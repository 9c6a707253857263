export const guarantees = {};
