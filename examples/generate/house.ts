import { csv, type ExampleFiles, LANGUAGE_OF } from './invent.ts';

// What the examples of EnExClear and ALPEX write alike.

/** An account's id starts with its member's. */
export function membersAndAccounts(
  members: readonly (readonly [member: string, name: string, type: string])[],
  accounts: readonly { readonly account: string }[],
): ExampleFiles {
  return {
    'members.csv': csv(
      members.map(([member, name, type]) => ({
        member,
        name,
        email: `risk@${member.toLowerCase()}.example`,
        type,
        language: LANGUAGE_OF[member],
      })),
    ),
    'accounts.csv': csv(accounts.map(({ account }) => ({ account, member: account.split('-')[0] }))),
  };
}

export const contributions = (held: Readonly<Record<string, number>>): string =>
  csv(Object.entries(held).map(([member, amount]) => ({ member, amount })));

export const cash = (id: string, account: string, amount: number, deposited_on = '2026-01-05') => ({
  id,
  account,
  kind: 'cash',
  amount,
  deposited_on,
});

export const guarantee = (id: string, account: string, amount: number, issuer: string, expires_on = '2027-06-30') => ({
  ...cash(id, account, amount),
  kind: 'guarantee',
  issuer,
  expires_on,
});
