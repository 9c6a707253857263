/** Who must hold collateral: an account, or the member itself where a market works per member. */
export interface Holder {
  readonly member: string;
  readonly account: string | null;
}

/** Names the account, or the member where a market works per member. */
export const holderOf = (row: Holder): string => row.account ?? row.member;

/** An account stays itself when it changes hands. A member as a whole stands for each of its accounts. */
export const overlap = (a: Holder, b: Holder): boolean =>
  a.account === null || b.account === null ? a.member === b.member : a.account === b.account;

/** Each holder once, without the rest of its row. */
export const holdersAmong = (rows: readonly Holder[]): Holder[] => [
  ...new Map(rows.map(({ member, account }) => [holderOf({ member, account }), { member, account }])).values(),
];

/** A member, whichever of its accounts is meant. */
export const whole = (member: string): Holder => ({ member, account: null });
