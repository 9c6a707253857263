import { asDay, asMoney, fields, paragraph, say, type Text } from '../../wording/draft.ts';
import type { Holder } from '../members/holder.ts';
import type { Proceeding } from '../members/membership.ts';
import { itemName, type Notice, onAccount } from '../notices/notice.ts';
import type { Item } from '../payments/typed.ts';
import type { BankDemand } from './demand.ts';
import type { Guarantee, Step } from './register.ts';

const kindOf = ({ kind }: Item, step: Step | 'handed-back'): string =>
  `${kind === 'guarantee' ? kind : 'collateral'}-${step.replace('amendment-', '')}`;

function particulars({ row, holding, amount, currency }: Guarantee) {
  const pairs: [Text, Text | undefined][] = [
    [say('label-issuer'), row.issuer],
    [say('label-amount'), row.amount && asMoney(amount, currency)],
    [say('guarantee-label-value'), asMoney(holding?.value ?? '0.00', currency)],
    [say('guarantee-label-expiry'), row.expires_on && asDay(row.expires_on)],
    [say('guarantee-label-last-day'), holding?.lastDay && asDay(holding.lastDay)],
  ];
  return fields(...pairs.flatMap(([label, value]) => (value ? [[label, value] as const] : [])));
}

/** A refusal of stored gas must reach the storage operator at once too, and Ballast has no address for that. */
const forStorageOperator = ({ member, row }: Guarantee): Notice => ({
  ...{ kind: 'storage-operator-notice', key: `${member} ${row.id}`, to: 'operator' },
  subject: `For the storage operator: the stored gas ${row.id} of ${member} is refused`,
  blocks: [
    paragraph('Please pass this on to the storage operator now. The member has been told.', 'alert'),
    paragraph(
      `We do not accept the ${row.quantity_mwh} MWh of stored gas that ${member} has pledged to us under ${row.id}. It no longer counts as collateral.`,
    ),
  ],
});

export function stepLetters({ context }: Proceeding, one: Guarantee, step: Step): Notice[] {
  const { member, account, row } = one;
  const names = { item: itemName(row.kind, row.id), onAccount: onAccount(account) };
  const day = asDay(context.calendar.addWorkingDays(row.expires_on ?? context.today, 1));
  const lead = one.isKept ? say('guarantee-kept-lead', names) : say(`guarantee-${step}-lead`, { ...names, day });
  const isBad = step.endsWith('refused') || step === 'not-counting';
  const letter: Notice = {
    ...{ kind: kindOf(row, step), key: `${account} ${row.id} ${context.today}`, to: { member }, account },
    subject: say(`guarantee-${step}-subject`, names),
    blocks: [paragraph(lead, isBad ? 'alert' : undefined), particulars(one)],
  };
  return [letter, ...(step === 'refused' && row.kind === 'gas' ? [forStorageOperator(one)] : [])];
}

export function handedBackLetter({ member, account }: Holder, row: Item): Notice {
  const names = { item: itemName(row.kind, row.id), onAccount: onAccount(account), day: asDay(row.released_on ?? '') };
  return {
    ...{ kind: kindOf(row, 'handed-back'), key: `${account} ${row.id}`, to: { member }, account },
    subject: say('guarantee-handed-back-subject', names),
    blocks: [paragraph(say('guarantee-handed-back-lead', names))],
  };
}

function demandLetter(demand: BankDemand, step: 'demanded' | 'paid'): Notice {
  const { id, member, account, guarantee, amount, paid } = demand;
  const facts = { item: itemName('guarantee', guarantee), amount: asMoney(step === 'paid' ? paid : amount) };
  return {
    ...{ kind: `guarantee-${step}`, key: `${id} ${amount} ${paid}`, to: { member }, account },
    subject: say(`guarantee-${step}-subject`, facts),
    blocks: [
      paragraph(say(`guarantee-${step}-lead`, { ...facts, onAccount: onAccount(account) })),
      paragraph(
        demand.takenOver
          ? say('guarantee-taken-over', { amount: asMoney(demand.takenOver.amount) })
          : say(demand.default ? 'guarantee-for-default' : 'guarantee-for-cash'),
      ),
    ],
  };
}

export const demandedLetter = (demand: BankDemand): Notice => demandLetter(demand, 'demanded');
export const demandPaidLetter = (demand: BankDemand): Notice => demandLetter(demand, 'paid');

export function demandWithdrawnLetter({ member, account }: Holder, guarantee: string, key: string): Notice {
  const item = itemName('guarantee', guarantee);
  return {
    kind: 'guarantee-demand-withdrawn',
    key,
    to: { member },
    account,
    subject: say('guarantee-demand-withdrawn-subject', { item }),
    blocks: [paragraph(say('guarantee-demand-withdrawn-lead', { item }))],
  };
}
