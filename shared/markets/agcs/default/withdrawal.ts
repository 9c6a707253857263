import { raised } from '../../../clearing/defaults/vault.ts';
import type { Liability, Waterfall } from '../../../clearing/defaults/waterfall.ts';
import type { Notice } from '../../../clearing/notices/notice.ts';
import { formatMoney } from '../../../core/money.ts';
import { corrected } from './notices.ts';

/** `part` is the member's share as it stood. */
export function shareWithdrawn({ row, owedBack }: Waterfall, { member, share, draws }: Liability): Notice {
  const back = owedBack.get(member);
  const sentences = [
    `Your share of ${formatMoney(share)} is withdrawn, and you need pay nothing.`,
    back ? `We owe you ${formatMoney(back)} of what you transferred, and will pay it back.` : [],
    draws.length > 0 ? `The ${formatMoney(raised(draws))} that was realised counts as your collateral again.` : [],
  ];
  return corrected(row, member, sentences.flat().join(' '));
}

/** A further sentence, for a member that has been told that something is owed back to it. */
export const leftToRepay = (was: Waterfall | undefined, now: Waterfall, member: string): string =>
  was?.owedBack.has(member) ? ` That leaves ${formatMoney(now.owedBack.get(member) ?? 0)} to be paid back to you.` : '';
