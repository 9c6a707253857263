import type { Wording } from '../../../clearing/defaults/rules.ts';
import { raised } from '../../../clearing/defaults/vault.ts';
import { asDay, asMoney, say, sentences } from '../../../wording/draft.ts';
import { corrected } from './notices.ts';

export const shareWithdrawn: Wording['shareWithdrawn'] = ({ row, owedBack }, { member, share, draws }) => {
  const back = owedBack.get(member);
  const what = sentences(
    say('liable-withdrawn', { amount: asMoney(share) }),
    back && say('liable-owed-back', { amount: asMoney(back) }),
    draws.length > 0 && say('liable-counts-again', { amount: asMoney(raised(draws)) }),
  );
  return corrected(row, member, what);
};

export const entryWithdrawn: Wording['entryWithdrawn'] = (was, now, member, entry, day) => {
  const what = sentences(
    say(entry === 'recovery' ? 'recovery-withdrawn' : 'liable-contribution-withdrawn', { day: asDay(day) }),
    // For a member that has been told that something is owed back to it.
    was?.owedBack.has(member) && say('liable-left-to-repay', { amount: asMoney(now.owedBack.get(member) ?? 0) }),
  );
  return corrected(now.row, member, what, now.liabilities.get(member));
};
