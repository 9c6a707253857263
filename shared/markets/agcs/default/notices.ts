import { explainReturn, returnOf } from '../../../clearing/defaults/returns.ts';
import { recoveryToOperator, sharesTable, summary } from '../../../clearing/defaults/tables.ts';
import { type Default, realisedOn } from '../../../clearing/defaults/terms.ts';
import { type Draw, raised } from '../../../clearing/defaults/vault.ts';
import { type Liability, type Recovery, stillOwing, type Waterfall } from '../../../clearing/defaults/waterfall.ts';
import type { Notice, Request } from '../../../clearing/notices/notice.ts';
import type { Day } from '../../../core/day.ts';
import { type Decimal, decimal, formatMoney, money } from '../../../core/money.ts';
import { formatMoment } from '../../../core/time.ts';
import {
  asDay,
  asMoney,
  asTime,
  type Draft,
  fields,
  heading,
  large,
  paragraph,
  say,
  sentences,
  type Text,
  working,
} from '../../../wording/draft.ts';
import { english } from '../../../wording/voice.ts';
import { topUpDeadline } from '../shortfall/deadlines.ts';
import type { View } from '../view.ts';
import { explainDraws, explainLoss, explainShare } from './explanations.ts';
import { AS_INVOICED } from './payment-reminders.ts';

const FOLLOWS = heading(say('default-follows'));

/** The default is named, since `liabilityTransfers` cannot otherwise tell one from another. */
function transferFor(row: Default, part: Liability): Request | undefined {
  const owing = stillOwing(part);
  if (owing.lte(0)) return undefined;
  return {
    owner: { purpose: 'fund', id: part.member },
    sum: { amount: money(owing), currency: 'EUR' },
    naming: row.id,
  };
}

/** Something that a member was told about a default no longer holds. */
export function corrected(row: Default, member: string, what: Text, part?: Liability): Notice {
  const day = asDay(row.defaulted_on);
  return {
    kind: 'default-corrected',
    key: `${row.id} ${english(what)}`,
    to: { member },
    subject: say('default-corrected-subject', { day }),
    request: part && transferFor(row, part),
    blocks: [
      paragraph(sentences(say('default-corrected-lead', { day }), what)),
      ...(part
        ? [
            fields(
              [say('liable-still-to-pay'), asMoney(stillOwing(part))],
              [say('liable-paid-back'), asMoney(part.repaid)],
            ),
          ]
        : []),
    ],
  };
}

const topUp = (view: View, member: string, day: Day): Draft =>
  paragraph(say('realised-top-up', { due: asTime(topUpDeadline(view, member, day)) }));

export function declared(view: View, waterfall: Waterfall): Notice[] {
  const { row, draws, loss } = waterfall;
  if (decimal(row.amount).isZero()) return [corrected(row, row.member, say('default-withdrawn'))];
  const key = `${row.id} ${money(raised(draws))} ${money(loss)}`;
  const lead = say('realised-lead', {
    ...{ amount: asMoney(row.amount), realised: asMoney(raised(draws)), realisedOn: asDay(realisedOn(row)) },
    ...{ reminded: asDay(row.reminded_on ?? row.defaulted_on), day: asDay(row.defaulted_on) },
  });
  const blocks = [
    paragraph(lead, 'alert'),
    FOLLOWS,
    ...(loss.gt(0)
      ? [paragraph(say('realised-left', { amount: asMoney(loss) })), AS_INVOICED]
      : [paragraph(say('default-settled'))]),
    ...(draws.length > 0 ? [topUp(view, row.member, realisedOn(row))] : []),
    working(explainLoss(waterfall)),
  ];
  return [
    { kind: 'default', key, to: { member: row.member }, subject: say('realised-subject'), blocks },
    {
      kind: 'default',
      key,
      to: 'operator',
      subject: `Default of ${row.member}: ${formatMoney(loss)} left after its collateral`,
      blocks: [summary(waterfall), ...sharesTable(waterfall), working(explainLoss(waterfall))],
    },
  ];
}

export const shareTopic = (id: string, member: string): string => `share of ${member} in default ${id}`;

export function request(waterfall: Waterfall, part: Liability, before: Decimal | undefined): Notice {
  const { row } = waterfall;
  const { due } = part;
  // A default that is filed late can find the share already paid.
  const isOwing = stillOwing(part).gt(0);
  const amount = asMoney(stillOwing(part));
  const ask = isOwing ? say('liable-transfer', { due: asTime(due) }) : say('liable-settled');
  return {
    kind: 'liability-share',
    key: `${row.id} ${money(part.share)} ${due}`,
    to: { member: part.member },
    subject: isOwing ? say('liable-subject', { amount }) : say('liable-settled-subject'),
    request: transferFor(row, part),
    demand: { topic: shareTopic(row.id, part.member), due },
    blocks: [
      paragraph(sentences(say('liable-lead', { day: asDay(row.defaulted_on) }), ask), isOwing ? 'alert' : undefined),
      fields(
        [say('liable-share'), asMoney(part.share)],
        ...(before ? [[say('loss-replaces'), asMoney(before)] as const] : []),
        large(say('liable-still-to-pay'), amount),
        ...(part.overpaid.gt(0) ? [[say('recovery-repaid'), asMoney(part.overpaid)] as const] : []),
        ...(isOwing ? [large(say('liable-due'), asTime(due))] : []),
      ),
      ...(isOwing ? [paragraph(say('liable-quote', { id: row.id }))] : []),
      FOLLOWS,
      ...(isOwing ? [paragraph(say('liable-if-unpaid'))] : []),
      paragraph(say('liable-proportion')),
      working(explainShare(waterfall, part)),
    ],
  };
}

export function overdue({ row }: Waterfall, part: Liability): Notice {
  return {
    kind: 'contribution-overdue',
    key: `${row.id} ${part.member}`,
    to: 'operator',
    subject: `${part.member} has not transferred its share of default ${row.id}`,
    blocks: [
      paragraph(
        `${formatMoney(stillOwing(part))} was due by ${formatMoment(part.due)}. You may now realise its basic collateral (section 7). Record that in a contributions file, with the source "collateral".`,
        'alert',
      ),
    ],
  };
}

export function enforced(view: View, row: Default, member: string, taken: readonly Draw[]): Notice[] {
  const amount = asMoney(raised(taken));
  return taken.slice(0, 1).map(({ day }) => ({
    kind: 'collateral-realised',
    key: `${row.id} ${day} ${money(raised(taken))}`,
    to: { member },
    subject: say('liable-realised-subject', { amount }),
    blocks: [
      paragraph(say('liable-realised-lead', { amount, day: asDay(row.defaulted_on), realisedOn: asDay(day) }), 'alert'),
      topUp(view, member, day),
      working(explainDraws(taken)),
    ],
  }));
}

export function recovered(waterfall: Waterfall, recovery: Recovery): Notice[] {
  const { row } = waterfall;
  const { received_on: day, id = '' } = recovery.receipt;
  const key = `${row.id} ${day} ${id}`;
  const toMembers = [...recovery.returns.keys()].flatMap((member): Notice[] => {
    const { setOff, repaid } = returnOf(recovery, member);
    const part = setOff.plus(repaid);
    if (part.isZero()) return [];
    const blocks = [
      paragraph(say('liable-recovery-lead', { received: asDay(day), day: asDay(row.defaulted_on) }), 'good'),
      fields(
        [say('recovery-repaid'), asMoney(repaid)],
        ...(setOff.gt(0) ? [[say('liable-set-off'), asMoney(setOff)] as const] : []),
      ),
      working(explainReturn(recovery, member, { article: 'Section 7' })),
    ];
    const subject = say('recovery-subject', { amount: asMoney(part) });
    return [{ kind: 'recovery', key: `${key} ${money(part)}`, to: { member }, subject, blocks }];
  });
  return [...toMembers, recoveryToOperator(waterfall, recovery)];
}
