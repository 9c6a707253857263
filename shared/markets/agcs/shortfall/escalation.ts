import type { Call } from '../../../clearing/commitments/call.ts';
import { totalOf, unpaidParts } from '../../../clearing/commitments/parts.ts';
import type { Findings } from '../../../clearing/findings.ts';
import type { Context } from '../../../clearing/market.ts';
import { concerns } from '../../../clearing/missing/gaps.ts';
import type { Notice } from '../../../clearing/notices/notice.ts';
import { shortMoment } from '../../../clearing/notices/summary.ts';
import { ownerFor } from '../../../clearing/payments/references.ts';
import { table } from '../../../core/document.ts';
import { decimal, formatMoney, min, money } from '../../../core/money.ts';
import { epochMs, formatMoment, hasPassed } from '../../../core/time.ts';
import { asDay, asMoney, asTime, type Draft, fields, large, paragraph, say } from '../../../wording/draft.ts';
import { representatives } from '../representatives.ts';
import { BASIS, openPositionsDeadline } from './deadlines.ts';
import { type Reminder, type Standing, standingOf } from './standing.ts';
import { noGrace, type OpenPositions, UNCOVERED } from './uncovered.ts';

/** Section 4: the reminder, the grace period, and when blocking or termination becomes possible. */
export function escalation(context: Context, open: readonly Call[], exposures: readonly OpenPositions[]): Findings {
  const cases = open.map((call) => {
    const since = context.commitments.get(UNCOVERED, call.member)?.terms.since;
    const standing = standingOf(context, call, since ? openPositionsDeadline(context, call.member, since) : undefined);
    // A contract that has ended cannot be terminated, and a deactivated group cannot be blocked.
    const who = representatives(context).get(call.member);
    return {
      call,
      standing: {
        ...standing,
        blockingPossibleSince: who?.active.length ? standing.blockingPossibleSince : null,
        terminationPossibleSince: who?.terminated ? null : standing.terminationPossibleSince,
      },
    };
  });
  const late = cases
    .map(({ standing }) => standing)
    .filter((standing) => standing.reminder || standing.blockingPossibleSince || standing.terminationPossibleSince);
  const rows = late.map(({ member, reminder, blockingPossibleSince: block, terminationPossibleSince: end }) => [
    member,
    reminder?.remindedOn ?? '',
    ...[reminder?.graceEnds ?? null, block, end].map(shortMoment),
  ]);
  const columns = ['Member', 'Reminded', 'Grace ends', 'May block since', 'May terminate since'];
  return {
    sections: { escalations: late },
    exhibits: rows.length > 0 ? [{ title: 'Missed deadlines', blocks: [table(columns, rows)] }] : [],
    notices: cases.flatMap(({ call, standing }) => [
      ...toMember(
        context,
        call,
        standing,
        exposures.find(({ member }) => member === call.member),
      ),
      ...toOperator(call, standing, !concerns(context.gaps, call)),
    ]),
  };
}

function reminderText(context: Context, { amount, missed, remindedOn, graceEnds }: Reminder): Draft {
  const facts = { amount: asMoney(amount), graceEnds: asTime(graceEnds) };
  const text = hasPassed(context, graceEnds)
    ? say('grace-ended', { ...facts, remindedOn: asDay(remindedOn) })
    : say('grace-reminder', { ...facts, due: asTime(missed) });
  return paragraph(text, 'alert');
}

function toMember(
  context: Context,
  call: Call,
  { reminders, blockingPossibleSince, terminationPossibleSince }: Standing,
  exposure: OpenPositions | undefined,
) {
  const to = { member: call.member };
  const urgent = unpaidParts(call).filter(
    ({ basis, due }) => basis === BASIS.openPositions && !hasPassed(context, due),
  );
  const blocks = reminders.map((reminder) => reminderText(context, reminder));
  if (blockingPossibleSince) {
    blocks.push(paragraph(say('positions-missed', { due: asTime(blockingPossibleSince) }), 'alert'));
  } else if (urgent[0]) {
    const { due } = urgent[0];
    // A payment meets earlier parts first, and the rule holds no more than the positions exceed the collateral by.
    const byThen = totalOf(unpaidParts(call).filter((part) => epochMs(part.due) <= epochMs(due)));
    const excess = decimal(exposure?.positions ?? 0).minus(exposure?.collateral ?? 0);
    blocks.push(noGrace(money(excess.gt(0) ? min(byThen, excess) : byThen), due));
  }
  if (decimal(call.cashAmount).gt(0)) {
    blocks.push(paragraph(say('cash-part-alternatives')));
  }
  const notices: Notice[] = blocks.length > 0 ? [{ kind: 'call-addendum', key: call.id, to, subject: '', blocks }] : [];
  // The first reminder is in the mail that makes the call overdue. A later one is news of its own.
  const isLater = ({ remindedOn }: Reminder): boolean =>
    remindedOn >= context.today && call.tranches.some(({ lateNoticeOn = remindedOn }) => lateNoticeOn < remindedOn);
  for (const reminder of reminders.filter(isLater)) {
    const { amount, missed } = reminder;
    notices.push({
      ...{ kind: 'reminder', key: `${call.id} ${missed}`, to },
      subject: say('grace-reminder-subject', { amount: asMoney(amount) }),
      request: { owner: ownerFor(call), sum: { amount, currency: call.currency } },
      blocks: [
        reminderText(context, reminder),
        fields(large(say('label-amount'), asMoney(amount)), [say('label-call'), call.id]),
      ],
    });
  }
  const overdue = money(totalOf(unpaidParts(call).filter(({ due }) => hasPassed(context, due))));
  for (const reminder of reminders.filter(
    ({ graceEnds }) => terminationPossibleSince && hasPassed(context, graceEnds),
  )) {
    const part = call.tranches.find(({ due }) => due === reminder.missed)?.no;
    const key = part === 1 ? call.id : `${call.id} ${reminder.missed}`;
    const isFirst = reminders.find(({ missed }) => missed === reminder.missed) === reminder;
    notices.push({
      kind: 'grace-expired',
      key: isFirst ? key : `${key} ${reminder.remindedOn}`,
      to,
      subject: say('grace-ended-subject'),
      request: { owner: ownerFor(call), sum: { amount: overdue, currency: call.currency } },
      blocks: [
        reminderText(context, reminder),
        paragraph(say('grace-please-post', { call: call.id })),
        fields(large(say('label-amount'), asMoney(overdue))),
        paragraph(say('grace-after-termination')),
      ],
    });
  }
  return notices;
}

function toOperator(call: Call, standing: Standing, complete: boolean): Notice[] {
  const { member, blockingPossibleSince: block, terminationPossibleSince: end } = standing;
  const since = block ?? end;
  // Nobody is told to act against a member on figures that may be wrong.
  if (!since || !complete) return [];
  const right = block
    ? end
      ? 'block its balance groups or terminate its contract'
      : 'block its balance groups'
    : 'terminate its contract';
  return [
    {
      kind: block ? 'blocking-possible' : 'termination-possible',
      key: call.id,
      to: 'operator',
      subject: `${member} is overdue: you may ${right}`,
      blocks: [
        paragraph(
          `${member} ${block ? 'did not cover its open positions by' : 'did not use its grace period, which ended on'} ${formatMoment(since)}. Call ${call.id} stands at ${formatMoney(call.amount)}.`,
          'alert',
        ),
        paragraph(
          `Under section 4 you may ${right}. It is not to be terminated if damage under the joint and several liability is unlikely or can be averted. Record a block in a blocks file, and a termination in the members file.`,
        ),
      ],
    },
  ];
}
