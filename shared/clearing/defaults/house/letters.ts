import { paragraph as plain, fields as plainFields } from '../../../core/document.ts';
import { type Decimal, decimal, formatMoney, money } from '../../../core/money.ts';
import {
  asDay,
  asMoney,
  fields,
  heading,
  large,
  list,
  paragraph,
  say,
  type Text,
  working,
} from '../../../wording/draft.ts';
import { paidBeyond } from '../../guarantees/paid-for-defaults.ts';
import type { Context } from '../../market.ts';
import type { Notice } from '../../notices/notice.ts';
import { explainReturn } from '../returns.ts';
import type { Wording } from '../rules.ts';
import { recoveryToOperator, sharesTable, summary } from '../tables.ts';
import { DEFAULT, type Default, demandsIn } from '../terms.ts';
import { unpaidBeside } from '../unpaid.ts';
import { raised } from '../vault.ts';
import { type Liability, type Recovery, stillOwing, type Waterfall } from '../waterfall.ts';
import { explainLoss, explainShare } from './explanations.ts';
import { filings, nameOf } from './filings.ts';
import type { HouseDefaultRules } from './rules.ts';

const ifAny = (label: Text, amount: Decimal) => (amount.gt(0) ? [[label, asMoney(amount)] as const] : []);

function corrected(row: Default, member: string, key: string, what: readonly Text[]): Notice {
  const day = asDay(row.defaulted_on);
  return {
    ...{ kind: 'default-corrected', key: `${row.id} ${key}`, to: { member } },
    subject: say('default-corrected-subject', { day }),
    blocks: [say('default-corrected-lead', { day }), ...what].map((text) => paragraph(text)),
  };
}

function withdrawn(context: Context, rules: HouseDefaultRules, { row }: Waterfall): Notice[] {
  const subject = `the default of ${row.member} is withdrawn`;
  const text = `The default of ${nameOf(context, row.member)} of ${row.defaulted_on} is withdrawn. Nothing is realised, and nobody bears a loss.`;
  return [
    corrected(row, row.member, 'withdrawn', [
      say('default-withdrawn'),
      say('default-withdrawn-next'),
      ...(paidBeyond(context.facts, row.id).gt(0) ? [say('guarantee-for-cash')] : []),
    ]),
    ...filings(rules, { kind: 'default', key: `${row.id} withdrawn`, subject }, [plain(text)]),
  ];
}

function toDefaulter(
  context: Context,
  rules: HouseDefaultRules,
  waterfall: Waterfall,
): Pick<Notice, 'subject' | 'blocks'> {
  const { row, draws, debt, account = '' } = waterfall;
  const lead = say('default-lead', { account, day: asDay(row.defaulted_on), amount: asMoney(row.amount) });
  const day = asDay(row.defaulted_on);
  const known = context.commitments.get(DEFAULT, row.id)?.terms.row;
  const isCorrection = known?.member === row.member && decimal(known.amount).gt(0);
  const rest = unpaidBeside(context, waterfall);
  return {
    subject: isCorrection ? say('default-corrected-subject', { day }) : say('default-subject', { account }),
    blocks: [
      ...(isCorrection ? [paragraph(say('default-corrected-lead', { day }))] : []),
      paragraph(lead, 'alert'),
      ...(row.reason ? [paragraph(say('default-reason', { reason: row.reason }))] : []),
      fields(
        [say('default-claim'), asMoney(row.amount)],
        ...ifAny(say('default-from-cash'), raised(draws.filter(({ item }) => item.kind === 'cash'))),
        ...demandsIn(draws).map(
          ({ guarantee, amount }) => [say('default-from-guarantee', { guarantee }), asMoney(amount)] as const,
        ),
        ...ifAny(say('default-from-fund-share'), waterfall.borneBy('ownFundShare')),
        large(say('default-still-owed'), asMoney(debt)),
      ),
      heading(say('default-follows')),
      list([
        ...(debt.gt(0)
          ? [say('default-owes', { amount: asMoney(debt) }), say('unpaid-how')]
          : [say('default-settled')]),
        say('default-replaces', { account }),
        ...(rest.gt(0) ? [say('default-rest-unpaid', { amount: asMoney(rest) })] : []),
        say('default-restraints'),
      ]),
      working(explainLoss(rules, waterfall)),
    ],
  };
}

function declared(context: Context, rules: HouseDefaultRules, waterfall: Waterfall): Notice[] {
  const { row, draws, loss, account } = waterfall;
  if (decimal(row.amount).isZero()) return withdrawn(context, rules, waterfall);
  const key = `${row.id} ${account} ${money(raised(draws))} ${money(loss)}`;
  const facts = `${nameOf(context, row.member)} has been in default on account ${account} since ${row.defaulted_on}.`;
  const lead = plain([facts, row.reason ? `The reason: ${row.reason}` : []].flat().join(' '));
  return [
    { kind: 'default', key, to: { member: row.member }, ...toDefaulter(context, rules, waterfall) },
    {
      ...{ kind: 'default', key, to: 'operator' },
      subject: `Default of ${row.member}: ${formatMoney(loss)} left after its collateral`,
      blocks: [lead, summary(waterfall), ...sharesTable(waterfall), working(explainLoss(rules, waterfall))],
    },
    ...filings(rules, { kind: 'default', key, subject: `default of ${row.member}` }, [lead, summary(waterfall)]),
  ];
}

/** The fund's own letter asks for the money, with its deadline. */
function share(rules: HouseDefaultRules, waterfall: Waterfall, part: Liability, before: Decimal | undefined): Notice {
  const { row } = waterfall;
  const amount = asMoney(part.share);
  return {
    ...{ kind: 'liability-share', key: `${row.id} ${money(part.share)}`, to: { member: part.member } },
    subject: say('loss-subject', { amount }),
    blocks: [
      paragraph(say('loss-lead', { day: asDay(row.defaulted_on), amount }), 'alert'),
      fields(
        large(say('loss-share'), amount),
        ...(before ? [[say('loss-replaces'), asMoney(before)] as const] : []),
        [say('loss-balance-before'), asMoney(part.basic.value)],
        [say('loss-default'), row.id],
      ),
      heading(say('default-follows')),
      list([
        say(part.isGone ? 'loss-leaver' : stillOwing(part).gt(0) ? 'loss-due-again' : 'loss-share-held'),
        say('loss-margin-untouched'),
        say('loss-recoveries'),
      ]),
      working(explainShare(rules, waterfall, part)),
    ],
  };
}

function recovered(waterfall: Waterfall, recovery: Recovery): Notice[] {
  const { row } = waterfall;
  const { received_on, amount, id = '' } = recovery.receipt;
  const [key, days] = [
    `${row.id} ${received_on} ${id}`,
    { received: asDay(received_on), day: asDay(row.defaulted_on) },
  ];
  const toLiable = [...recovery.returns].flatMap(([member, { setOff, repaid }]): Notice[] => {
    const part = setOff.plus(repaid);
    const blocks = [
      paragraph(say('recovery-lead', { ...days, amount: asMoney(part) }), 'good'),
      fields(...ifAny(say('recovery-set-off'), setOff), ...ifAny(say('recovery-repaid'), repaid)),
      working(explainReturn(recovery, member, { assumed: true })),
    ];
    const subject = say('recovery-subject', { amount: asMoney(part) });
    return part.isZero() ? [] : [{ kind: 'recovery', key: `${key} ${money(part)}`, to: { member }, subject, blocks }];
  });
  const receipt: Notice = {
    ...{ kind: 'recovery-received', key: `${key} ${amount}`, to: { member: row.member } },
    subject: say('receipt-subject', { amount: asMoney(amount) }),
    blocks: [
      paragraph(say('receipt-lead', { ...days, amount: asMoney(amount) })),
      fields(
        large(say('default-still-owed'), asMoney(waterfall.debt)),
        ...ifAny(say('receipt-to-fund-share'), decimal(recovery.toLayers.get('ownFundShare') ?? 0)),
        ...ifAny(say('recovery-repaid'), recovery.surplus),
      ),
    ],
  };
  return [...toLiable, receipt, recoveryToOperator(waterfall, recovery)];
}

export const houseWording = (context: Context, rules: HouseDefaultRules): Wording => ({
  recovered,
  declared: (waterfall) => declared(context, rules, waterfall),
  share: (waterfall, part, before) => share(rules, waterfall, part, before),
  shareWithdrawn: ({ row }, { member, share }) =>
    corrected(row, member, `share ${money(share)}`, [say('loss-withdrawn', { amount: asMoney(share) })]),
  notYours: (row) => corrected(row, row.member, 'not yours', [say('default-not-yours'), say('default-withdrawn-next')]),
  entryWithdrawn(_, now, member, __, day) {
    const part = now.liabilities.get(member);
    const borne = part ? part.share.minus(part.setOff).minus(part.repaid) : now.debt;
    const stands = say(part ? 'recovery-withdrawn-loss' : 'recovery-withdrawn-debt', { amount: asMoney(borne) });
    return corrected(now.row, member, `${day} ${money(borne)}`, [
      say('recovery-withdrawn', { day: asDay(day) }),
      stands,
    ]);
  },
  explainLoss: (waterfall) => explainLoss(rules, waterfall),
  explainShare: (waterfall, part) => explainShare(rules, waterfall, part),
  shareExhibit: (waterfall, part) => ({
    title: `Your share of the default of ${waterfall.row.defaulted_on}`,
    member: part.member,
    blocks: [
      plainFields(
        ['Taken from your fund balance', formatMoney(part.share)],
        ['Back from recoveries', formatMoney(part.setOff.plus(part.repaid))],
        ['Still to pay in again', formatMoney(stillOwing(part))],
      ),
      working(explainShare(rules, waterfall, part)),
    ],
  }),
});
