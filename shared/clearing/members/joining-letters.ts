import { asMoney, paragraph, say, type Text, table } from '../../wording/draft.ts';
import type { Notice } from '../notices/notice.ts';
import { referenceFor } from '../payments/references.ts';
import type { Owner } from '../payments/rules.ts';
import type { Joiner } from './checklist.ts';
import type { Proceeding } from './membership.ts';

export function welcomeLetter({ context, rules }: Proceeding, joiner: Joiner, owners: readonly Owner[]): Notice {
  const { member, lacking, mayStart, steps } = joiner;
  const isForFund = steps.some(({ step, done }) => step === 'fund' && !done);
  const purposeOf = ({ purpose, id: holder }: Owner): Text =>
    purpose === 'fund'
      ? say(rules.fund ? 'join-for-fund' : 'join-for-loss')
      : say(purpose === 'margin' ? 'join-for-margin' : 'join-for-pool', { holder });
  const condition = isForFund ? say('join-fund-first', { amount: asMoney(lacking) }) : say('join-collateral-first');
  // Where the balances of the fund are not kept here, it cannot be said that the contribution has come.
  const isUnknown = rules.fund && !steps.some(({ step }) => step === 'fund');
  return {
    ...{ kind: 'welcome', key: owners.map(({ id }) => id).join(), to: { member } },
    subject: say('join-subject'),
    request: isForFund
      ? { owner: { purpose: 'fund', id: member }, sum: { amount: lacking, currency: 'EUR' } }
      : owners[0] && { owner: owners[0] },
    blocks: [
      paragraph(say('join-lead', { member })),
      table(
        [say('join-label-purpose'), say('pay-reference')],
        owners.map((owner) => [purposeOf(owner), referenceFor(context.market.name, owner)]),
      ),
      ...(isUnknown ? [] : [paragraph(mayStart ? say('join-may-start') : condition)]),
    ],
  };
}

export const admittedLetter = ({ member }: Joiner): Notice => ({
  ...{ kind: 'admitted', key: member, to: { member }, subject: say('join-admitted-subject') },
  blocks: [paragraph(say('join-admitted-lead'), 'good')],
});
