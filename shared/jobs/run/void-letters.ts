import type { Call } from '../../clearing/commitments/call.ts';
import type { VoidDecision } from '../../clearing/commitments/decision.ts';
import type { BankAccount } from '../../clearing/commitments/review.ts';
import type { Market } from '../../clearing/market.ts';
import { callsTable } from '../../clearing/notices/summary.ts';
import { groupBy } from '../../core/collections.ts';
import { count } from '../../core/document.ts';
import type { Moment } from '../../core/time.ts';
import { onPool } from '../../ledger/letters/call-lead.ts';
import { requestFor } from '../../ledger/letters/call-notice.ts';
import { howToPay } from '../../ledger/letters/for-members.ts';
import type { Letter } from '../../mail/letter.ts';
import {
  asDay,
  asMoney,
  asTime,
  type Draft,
  fields,
  heading,
  large,
  list,
  paragraph,
  say,
  type Text,
} from '../../wording/draft.ts';
import type { Stationery } from '../ingest/stationery.ts';
import { referenceOf } from '../send/outbox.ts';

interface Voiding extends Omit<VoidDecision, 'action'> {
  readonly revision: number;
  readonly at: Moment;
  readonly payTo: BankAccount | undefined;
  readonly stationery: Stationery;
}

const NONE_OPEN = paragraph('No margin call was open before those days.');
const NONE_SENT = paragraph(say('void-none-open'));

const standing = (calls: readonly Call[]): Draft[] =>
  calls.length > 0 ? [heading('The calls that stand, in market time'), callsTable(calls)] : [NONE_OPEN];

/** Without a code to scan: the member may have paid some of it since. */
function stillDue(market: Market, payTo: BankAccount | undefined, call: Call): Draft[] {
  const { owner, sum } = requestFor(call) ?? {};
  if (!owner || !sum) return [];
  return [
    heading(say('void-call-stands', { call: call.id, onAccount: onPool(call) })),
    paragraph(say('void-please-pay')),
    fields(
      large(say('label-amount'), asMoney(sum.amount, sum.currency)),
      large(say('label-deadline'), asTime(call.due)),
    ),
    ...howToPay(market.name, payTo, { owner }),
  ];
}

/** Tells each member that was mailed which letters no longer hold, and which calls stand as it had heard of them. */
export function voidLetters(
  market: Market,
  voiding: Voiding,
  sent: readonly Letter[],
  calls: Record<'standing' | 'heard', readonly Call[]>,
): Letter[] {
  const { from, reason, by, revision, at, payTo, stationery } = voiding;
  const letter = (to: Letter['to'], subject: Text, blocks: Draft[]): Letter =>
    stationery({
      reference: referenceOf(market.name, from, [revision, 'runs-voided', to]),
      ...{ kind: 'runs-voided', from: market.title, to, subject, date: at, blocks },
    });
  const byMember = groupBy(sent, ({ to }) => (to === 'operator' ? null : to.member));
  const toMembers = [...byMember].flatMap(([member, own]) => {
    const to = own.at(-1)?.to;
    if (member === null || !to) return [];
    const due = calls.heard.flatMap((call) => (call.member === member ? stillDue(market, payTo, call) : []));
    return letter(to, say('void-subject', { from: asDay(from) }), [
      paragraph(say('void-lead', { from: asDay(from), reason }), 'alert'),
      list(own.map(({ subject, reference }) => `${subject} (${reference})`)),
      ...(due.length > 0 ? due : [NONE_SENT]),
      paragraph(say('void-next')),
    ]);
  });
  const report = `${by} has taken back the runs from ${from} on: ${reason}`;
  const next = `Told: ${count(toMembers.length, 'member')}. Releases that were allowed in those runs stand, and so do extensions and cancellations of earlier calls. Their other decisions are taken back. The files are as they were: put them right, and run those days again. A stack and "ballast serve" run them again by themselves within minutes.`;
  return [
    ...toMembers,
    letter('operator', `Runs from ${from} are void`, [
      paragraph(report, 'alert'),
      paragraph(next),
      ...standing(calls.standing),
    ]),
  ];
}
