import { actOn } from '../../../shared/jobs/operations/index.ts';
import { type Field, reasonField } from '../../forms/field.ts';
import { defineForm } from '../../forms/form.ts';
import { defaultsPath } from './entries.ts';

const REMINDED: Field = {
  ...{ name: 'remindedOn', label: 'Reminded on', kind: 'day', isOptional: true },
  hint: 'Only if Ballast did not send the reminder',
};

/** Given `member`, and `account` where collateral is held by account. With `id` it corrects that default. */
export const declareForm = defineForm({
  under: 'market',
  path: 'default',
  title: (_, { id, member = 'the member' }) => (id ? `Change default ${id}` : `Declare ${member} in default`),
  buttons: (_, { id }) => (id ? 'Show what would change' : 'Show the waterfall, before declaring'),
  fields({ market }, { id }) {
    const columns = market.datasets.find(({ name }) => name === 'defaults')?.columns ?? {};
    return [
      { name: 'member' },
      { name: 'account', isOptional: true },
      { name: 'id', isOptional: true },
      {
        ...{ name: 'amount', label: 'Claim', kind: 'amount', unit: 'EUR' },
        hint: id ? '0 withdraws the default' : 'What it has not paid, with the further claims that you expect',
      },
      {
        ...{ name: 'uninvoiced', label: 'Part of the claim that is not a recorded debt', kind: 'amount', unit: 'EUR' },
        ...{ isOptional: true, hint: 'Only if the claim is refused without it' },
      },
      { name: 'on', label: 'Day of default', kind: 'day', isOptional: true, hint: id ? undefined : 'Today, if empty' },
      ...('reminded_on' in columns && !id ? [REMINDED] : []),
      ...('ended_on' in columns && id
        ? [
            {
              name: 'endedOn',
              label: 'Ended on',
              kind: 'day',
              isOptional: true,
              hint: 'From then the account is called, and can trade, as any other',
            } as const,
          ]
        : []),
      reasonField('Reason (the member and the regulator may read it)'),
    ];
  },
  act: ({ market }, { member, account, id, amount, uninvoiced, on, remindedOn, endedOn, reason }) =>
    actOn('default', { market: market.name, member, account, id, amount, uninvoiced, on, remindedOn, endedOn, reason }),
  done: (_, { id, awaits }) =>
    awaits
      ? `Default ${id} has been put to a second person, and takes effect when they approve it.`
      : `Default ${id} is on record.`,
  next: ({ market }) => defaultsPath(market),
});
