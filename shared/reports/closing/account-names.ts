import { type AccountCode, PURPOSES } from '../../clearing/closing/inputs.ts';
import type { Account } from '../../clearing/closing/journal.ts';

/** In a ledger file these would end a name, start a comment or change the sort of posting. */
const escaped = (id: string): string =>
  id.replace(/[^\p{L}\p{N}_.\-/ ]|^ | $|(?<= ) /gu, (one) =>
    [...Buffer.from(one)].map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(''),
  );

/** The house's code and name for an account, and its name in a ledger file, which goes on to the holder. */
export function accountNames(codes: readonly AccountCode[] = []) {
  const known = new Map(codes.map((row) => [`${row.purpose} ${row.member ?? ''}`, row]));
  return ({ purpose, member, account, pool }: Account) => {
    const own = known.get(`${purpose} ${member}`) ?? known.get(`${purpose} `);
    const code = own?.code ?? PURPOSES[purpose];
    const steps = [...code.split(':'), member, account, pool].flatMap((step) => (step ? escaped(step) : []));
    return { code, name: own?.name ?? PURPOSES[purpose].replace(/.*:/, ''), path: steps.join(':') || '%3A' };
  };
}

export type AccountName = ReturnType<ReturnType<typeof accountNames>>;
