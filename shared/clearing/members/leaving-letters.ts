import { asDay, asMoney, paragraph, say, table } from '../../wording/draft.ts';
import { itemName, type Notice } from '../notices/notice.ts';
import type { Leaver } from './checklist.ts';

export function exitLetter({ member, leftOn, stage, held }: Leaver): Notice {
  const day = asDay(leftOn);
  const undated = say(stage === 'owing' ? 'exit-later' : 'exit-on-request');
  const items = table(
    [say('exit-label-item'), say('label-account'), say('label-amount'), say('exit-label-return')],
    held.map(({ what, item, account, amount, currency, returnOn }) => [
      item ? itemName(what, item) : say('exit-fund-balance'),
      account ?? '',
      asMoney(amount, currency),
      returnOn ? asDay(returnOn) : undated,
    ]),
  );
  const isListed = held.length > 0 && stage !== 'withdrawn';
  return {
    ...{ kind: 'exit', key: member, to: { member } },
    subject: stage === 'owing' ? say('exit-subject', { day }) : say(`exit-${stage}-subject`, { day }),
    blocks: [
      paragraph(say(`exit-${stage}`, { day })),
      ...(isListed ? [items] : []),
      ...(isListed && held.some(({ what }) => what === 'fund') ? [paragraph(say('exit-fund'))] : []),
    ],
  };
}
