import { holderOf } from '../../shared/clearing/members/holder.ts';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { onPool } from '../../shared/ledger/letters/call-lead.ts';
import { bankFields } from '../../shared/ledger/letters/for-members.ts';
import { fields, heading, paragraph, say, type Text } from '../../shared/wording/draft.ts';
import type { Piece } from '../pages/page.ts';
import type { Request } from '../site.ts';
import type { OwnDay } from './days.ts';
import { worded } from './frame.ts';

/** Where to pay at any time, with each of the member's references. */
export function topUp(c: Request, { member, requirements, account, affairs }: OwnDay): Piece {
  const { name, payments } = c.var.market;
  const quoted = (label: Text, purpose: string, id: string) => [label, referenceFor(name, { purpose, id })] as const;
  const references = requirements.flatMap((row) =>
    [undefined, ...(payments?.pools ?? [])].map((pool) =>
      quoted(say('page-reference-for', { onAccount: onPool({ ...row, pool }) }), pool ?? 'margin', holderOf(row)),
    ),
  );
  return worded(
    c,
    heading(say('page-top-up')),
    paragraph(say(account ? 'page-top-up-how' : 'page-top-up-no-account')),
    fields(
      ...(account ? bankFields(account) : []),
      ...references,
      ...(affairs?.fundShares ? [quoted(say('page-reference-for-fund'), 'fund', member)] : []),
    ),
  );
}
