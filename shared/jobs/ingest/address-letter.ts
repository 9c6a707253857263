import { asDay, fields, paragraph, say } from '../../wording/draft.ts';
import type { AddressChange } from './addresses.ts';
import type { Draft } from './file-letters.ts';

/** To the old address, which is the one that would otherwise never learn that its calls go elsewhere. */
export const addressLetter = ({ from, was, now }: AddressChange): Draft => ({
  kind: 'address-changed',
  to: was,
  subject: say('address-subject', { member: was.member }),
  blocks: [
    paragraph(say('address-lead', { from: asDay(from), name: was.name })),
    fields([say('address-old'), was.addresses.join(', ')], [say('address-new'), now.addresses.join(', ')]),
    paragraph(say('address-warning'), 'alert'),
  ],
});
