import { distinct, groupBy } from '../../../core/collections.ts';
import type { Day } from '../../../core/day.ts';
import { numeric, paragraph as plain, table } from '../../../core/document.ts';
import { formatMoney, type Money, money } from '../../../core/money.ts';
import { epochMs, formatMoment, hasPassed, type Moment, momentAt } from '../../../core/time.ts';
import { asDay, asMoney, asTime, fields, large, paragraph, say } from '../../../wording/draft.ts';
import { type Call, isOpen } from '../../commitments/call.ts';
import { lateParts, totalOf } from '../../commitments/parts.ts';
import { callTime } from '../../cover/deadlines.ts';
import { type Findings, gather } from '../../findings.ts';
import type { Assessment, Consequences, Context, Exhibit, IsMailed } from '../../market.ts';
import { repeatsEarlierRelease } from '../../members/first-seen.ts';
import { type Account, holderOfAccount } from '../../members/roster.ts';
import { concerns } from '../../missing/gaps.ts';
import type { Notice } from '../../notices/notice.ts';
import { shortMoment } from '../../notices/summary.ts';
import { paymentReminders, REMINDER, type ReminderWording, withReminder } from '../reminders.ts';
import { accountsInDefault } from '../standing.ts';
import { unpaidOn } from '../unpaid.ts';
import { houseBlocks } from './blocking.ts';
import { graceDays, type HouseDefaultRules } from './rules.ts';

export interface PublishedUnpaid extends Account {
  readonly settlementDay: Day;
  readonly amount: Money;
  /** Null for an account in default, which is not chased. */
  readonly remindedOn: Day | null;
  readonly graceEnds: Moment | null;
}

/** A grace period that has passed unused. The operator may block the member, or declare a default. */
export interface DefaultGround extends Account {
  readonly ground: 'unpaid settlement' | 'overdue call';
  readonly amount: Money;
  readonly since: Moment;
}

function graceEnd({ calendar, parameters, market }: Context, scope: Account, remindedOn: Day): Moment {
  const day = calendar.addWorkingDays(remindedOn, parameters.integer(graceDays, scope).value);
  return momentAt(day, parameters.text(callTime, scope).value, market.timeZone);
}

const MAY = `You may now block it or declare a default: "ballast waterfall" shows who would bear what. No rulebook sets this grace period, which is the parameter ${graceDays.name}.`;

const wording: ReminderWording = {
  reminder({ account }, { amount, dueOn, graceEnds }) {
    const facts = { amount: asMoney(amount), account: account ?? '', day: asDay(dueOn), due: asTime(graceEnds) };
    return {
      account,
      subject: say('unpaid-subject', facts),
      blocks: [
        paragraph(say('unpaid-lead', facts), 'alert'),
        fields(large(say('label-amount'), facts.amount), large(say('label-deadline'), facts.due)),
        paragraph(say('unpaid-how')),
        paragraph(say('unpaid-follows')),
      ],
    };
  },
  graceOver: ({ member, account }, { amount, dueOn, remindedOn, graceEnds }) => ({
    kind: 'default-possible',
    subject: `${member} has not paid: you may block it or declare a default`,
    blocks: [
      plain(
        `${member} still owes ${formatMoney(amount)} of the settlement of ${dueOn} on account ${account}. It was reminded on ${remindedOn}, and its grace period ended on ${formatMoment(graceEnds)}.`,
        'alert',
      ),
      plain(MAY),
    ],
  }),
};

function unpaidNotice({ member, account, settlementDay, amount, remindedOn }: PublishedUnpaid): Notice {
  const next = remindedOn
    ? 'The member is reminded, and gets no release or refund meanwhile. Record a part payment as a further row with from, and the last as paid_on.'
    : "The account is in default, and the claim does not cover this. The member is not reminded: add it to the default's amount.";
  return {
    ...{
      kind: 'settlement-unpaid',
      key: `${account} ${settlementDay}${remindedOn ? '' : ' unclaimed'}`,
      to: 'operator',
    },
    subject: `${member} has not paid ${formatMoney(amount)} on account ${account}`,
    blocks: [
      plain(`${formatMoney(amount)} of the settlement of ${settlementDay} on account ${account} is unpaid.`, 'alert'),
      plain(next),
    ],
  };
}

function unpaidExhibits(all: readonly PublishedUnpaid[]): Exhibit[] {
  const title = 'Unpaid settlements';
  const columns = ['Account', 'Settlement day', numeric('Unpaid (EUR)'), 'Grace ends'];
  const cells = (one: PublishedUnpaid) => [one.account, one.settlementDay, one.amount, shortMoment(one.graceEnds)];
  if (all.length === 0) return [];
  return [
    {
      title,
      blocks: [
        table(
          ['Member', ...columns],
          all.map((one) => [one.member, ...cells(one)]),
        ),
      ],
    },
    ...[...groupBy(all, ({ member }) => member)].map(([member, own]) => ({
      title,
      member,
      blocks: [table(columns, own.map(cells))],
    })),
  ];
}

function chaseUnpaid(context: Context, isMailed: IsMailed): Findings & { unpaid: PublishedUnpaid[] } {
  const { commitments, roster, today } = context;
  const byAccount = groupBy(unpaidOn(context, today), ({ account }) => account);
  const reminded = commitments.of(REMINDER).flatMap(({ holder }) => holder?.account ?? []);
  const found = distinct([...byAccount.keys(), ...reminded]).flatMap((account) => {
    const holder = holderOfAccount(roster, account);
    if (!holder) return [];
    const isChased = !accountsInDefault(context).has(account);
    const late = (byAccount.get(account) ?? []).map(({ settlementDay: dueOn, amount }) => {
      const debt = { invoice: `settlement of account ${account}`, amount: money(amount), dueOn };
      return withReminder(context, holder.member, debt, graceEnd(context, holder, today));
    });
    const unpaid = late.map(({ dueOn, amount, remindedOn, graceEnds }) => ({
      ...{ member: holder.member, account, settlementDay: dueOn, amount },
      ...(isChased ? { remindedOn, graceEnds } : { remindedOn: null, graceEnds: null }),
    }));
    // A reminder keeps its deadline through a default, which may be withdrawn.
    return { unpaid, findings: isChased ? paymentReminders(context, holder, late, isMailed, wording) : {} };
  });
  const unpaid = found.flatMap((one) => one.unpaid);
  const own = { notices: unpaid.map(unpaidNotice), exhibits: unpaidExhibits(unpaid) };
  return { unpaid, ...gather(own, ...found.map(({ findings }) => findings)) };
}

/** The letter that calls a part overdue is its reminder. */
function overdueGround(context: Context, call: Call): DefaultGround[] {
  const holder = { member: call.member, account: call.account ?? '' };
  const ended = lateParts(call, context)
    .flatMap((part) => (part.lateNoticeOn ? { ...part, end: graceEnd(context, holder, part.lateNoticeOn) } : []))
    .filter(({ end }) => hasPassed(context, end))
    .sort((a, b) => epochMs(a.end) - epochMs(b.end));
  return ended[0] ? [{ ...holder, ground: 'overdue call', amount: money(totalOf(ended)), since: ended[0].end }] : [];
}

const overdueNotice = ({ id, currency }: Call, { member, amount, since }: DefaultGround): Notice => ({
  ...{ kind: 'default-possible', key: id, to: 'operator' },
  subject: `${member} is overdue: you may block it or declare a default`,
  blocks: [
    plain(
      `${formatMoney(amount, currency)} of call ${id} is overdue, and its grace period ended on ${formatMoment(since)}.`,
      'alert',
    ),
    plain(MAY),
  ],
});

/** From the unpaid settlement, through its reminder and grace, to the block. */
export const houseConsequences =
  (rules: HouseDefaultRules) =>
  (given: Context, calls: readonly Call[], _: Assessment, isMailed: IsMailed): Consequences => {
    const context = { ...given, openCalls: calls.filter(isOpen) };
    const isRepeat = repeatsEarlierRelease(context);
    const { unpaid, notices = [], ...chased } = chaseUnpaid(context, (holder) => !isRepeat && isMailed(holder));
    // Nobody is told to act against a member on figures that may be wrong.
    const isSure = (holder: Account | Call): boolean => !concerns(context.gaps, holder);
    const overdue = context.openCalls
      .filter(isSure)
      .flatMap((call) => overdueGround(context, call).map((ground) => ({ call, ground })));
    const defaultGrounds: DefaultGround[] = [
      ...unpaid
        .filter(isSure)
        .flatMap(({ member, account, amount, graceEnds: since }) =>
          since && hasPassed(context, since)
            ? { member, account, ground: 'unpaid settlement' as const, amount, since }
            : [],
        ),
      ...overdue.map(({ ground }) => ground),
    ];
    return gather(chased, houseBlocks(context, rules), {
      sections: { unpaid, defaultGrounds },
      notices: isRepeat ? [] : [...notices, ...overdue.map(({ call, ground }) => overdueNotice(call, ground))],
    });
  };
