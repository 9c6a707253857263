import { recoveryToOperator, sharesTable, summary } from '../../../clearing/defaults/tables.ts';
import { type Default, realisedOn } from '../../../clearing/defaults/terms.ts';
import { type Draw, raised } from '../../../clearing/defaults/vault.ts';
import { type Liability, type Recovery, stillOwing, type Waterfall } from '../../../clearing/defaults/waterfall.ts';
import type { Notice, Request } from '../../../clearing/notices/notice.ts';
import type { Day } from '../../../core/day.ts';
import { type Block, fields, heading, paragraph, working } from '../../../core/document.ts';
import { type Decimal, decimal, formatMoney, money } from '../../../core/money.ts';
import { formatMoment } from '../../../core/time.ts';
import { topUpDeadline } from '../shortfall/deadlines.ts';
import type { View } from '../view.ts';
import { explainDraws, explainLoss, explainReturn, explainShare, returnOf } from './explanations.ts';
import { AS_INVOICED } from './payment-reminders.ts';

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
export function corrected(row: Default, member: string, what: string, part?: Liability): Notice {
  return {
    kind: 'default-corrected',
    key: `${row.id} ${what}`,
    to: { member },
    subject: `Correction to the default of ${row.defaulted_on}`,
    request: part && transferFor(row, part),
    blocks: [
      paragraph(`Our records of the default of ${row.defaulted_on} have been corrected. ${what}`),
      ...(part
        ? [
            fields(
              ['Still to pay', formatMoney(stillOwing(part))],
              ['Paid back from recoveries', formatMoney(part.repaid)],
            ),
          ]
        : []),
    ],
  };
}

function topUp(view: View, member: string, day: Day): Block {
  const due = formatMoment(topUpDeadline(view, member, day));
  return paragraph(
    `What was realised no longer counts as your collateral. Section 8 requires you to top it up to the required amount by ${due}. If you are short, a margin call states the amount, and any part that is due sooner.`,
  );
}

export function declared(view: View, waterfall: Waterfall): Notice[] {
  const { row, draws, loss } = waterfall;
  if (decimal(row.amount).isZero()) return [corrected(row, row.member, 'It is withdrawn, and nothing is realised.')];
  const key = `${row.id} ${money(raised(draws))} ${money(loss)}`;
  const blocks = [
    paragraph(
      `You have not paid ${formatMoney(row.amount)}, despite the reminder of ${row.reminded_on} and its grace period, and have been in default since ${row.defaulted_on}. On ${realisedOn(row)}, ${formatMoney(raised(draws))} of your collateral was realised (section 6).`,
      'alert',
    ),
    heading('What follows for you'),
    ...(loss.gt(0)
      ? [
          paragraph(
            `That left ${formatMoney(loss)} for you to pay, and it is overdue. As far as other members cover it under the joint and several liability, the claim passes to them (section 7): you still owe it.`,
          ),
          AS_INVOICED,
        ]
      : [paragraph('This settles the claim.')]),
    ...(draws.length > 0 ? [topUp(view, row.member, realisedOn(row))] : []),
    working(explainLoss(waterfall)),
  ];
  return [
    { kind: 'default', key, to: { member: row.member }, subject: 'Default: realisation of your collateral', blocks },
    {
      kind: 'default',
      key,
      to: 'operator',
      subject: `Default of ${row.member}: ${formatMoney(loss)} left after its collateral`,
      blocks: [summary(waterfall), ...sharesTable(waterfall), working(explainLoss(waterfall))],
    },
  ];
}

const IF_UNPAID = paragraph(
  'If it has not arrived by the deadline, AGCS may realise your basic collateral (section 7), which you must then top up (section 8).',
);

export const shareTopic = (id: string, member: string): string => `share of ${member} in default ${id}`;

export function request(waterfall: Waterfall, part: Liability, before: Decimal | undefined): Notice {
  const { due } = part;
  // A default that is filed late can find the share already paid.
  const owing = stillOwing(part);
  const cause = `A balance group representative defaulted on ${waterfall.row.defaulted_on}, and its collateral does not cover the claim.`;
  const ask = `Under section 7, please transfer your share to AGCS's account for the cover pool by ${formatMoment(due)}.`;
  return {
    kind: 'liability-share',
    key: `${waterfall.row.id} ${money(part.share)} ${due}`,
    to: { member: part.member },
    subject: `Joint and several liability: ${owing.gt(0) ? `please transfer ${formatMoney(owing)}` : 'your share is settled'}`,
    request: transferFor(waterfall.row, part),
    demand: { topic: shareTopic(waterfall.row.id, part.member), due },
    blocks: [
      paragraph(
        `${cause} ${owing.gt(0) ? ask : 'Your share under section 7 has been settled, and you need pay nothing.'}`,
        owing.gt(0) ? 'alert' : undefined,
      ),
      fields(
        ['Your share', formatMoney(part.share)],
        ...(before ? [['It replaces the share announced before', formatMoney(before)] as const] : []),
        ['Still to pay', formatMoney(owing)],
        ...(part.overpaid.gt(0) ? [['To be paid back to you', formatMoney(part.overpaid)] as const] : []),
        ...(owing.gt(0) ? [['Due', formatMoment(due)] as const] : []),
      ),
      ...(owing.gt(0)
        ? [paragraph(`Please quote the whole reference: ${waterfall.row.id} tells us which default it is for.`)]
        : []),
      heading('What follows for you'),
      ...(owing.gt(0) ? [IF_UNPAID] : []),
      paragraph(
        'Shares are in proportion to basic collateral. The claim against the defaulter passes to you in the amount that you contribute, and whatever the defaulter pays later is returned in proportion (section 7).',
      ),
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
  return taken.slice(0, 1).map(({ day }) => ({
    kind: 'collateral-realised',
    key: `${row.id} ${day} ${money(raised(taken))}`,
    to: { member },
    subject: `${formatMoney(raised(taken))} of your collateral has been realised`,
    blocks: [
      paragraph(
        `Your share of the default of ${row.defaulted_on} had not been transferred in full, so ${formatMoney(raised(taken))} of your collateral was realised on ${day} (section 7).`,
        'alert',
      ),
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
      paragraph(
        `On ${day}, we received a payment towards the default of ${row.defaulted_on}. Section 7 returns it to the liable members in proportion to their shares. You need do nothing to get your part.`,
        'good',
      ),
      fields(
        ['To be paid back to you', formatMoney(repaid)],
        ...(setOff.gt(0)
          ? [['Set off against the share that you had not yet paid', formatMoney(setOff)] as const]
          : []),
      ),
      working(explainReturn(recovery, member)),
    ];
    const subject = `Recovery from a default: your part is ${formatMoney(part)}`;
    return [{ kind: 'recovery', key: `${key} ${money(part)}`, to: { member }, subject, blocks }];
  });
  return [...toMembers, recoveryToOperator(waterfall, recovery)];
}
