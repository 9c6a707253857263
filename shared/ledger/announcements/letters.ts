import { type Call, callKey } from '../../clearing/commitments/call.ts';
import { deadlineOf } from '../../clearing/cover/increase.ts';
import type { Context } from '../../clearing/market.ts';
import { ADDENDUM, type Notice, onAccount } from '../../clearing/notices/notice.ts';
import { ownerFor, referenceFor } from '../../clearing/payments/references.ts';
import { distinct } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { fingerprint } from '../../core/digest.ts';
import { count } from '../../core/document.ts';
import { type Currency, type Decimal, decimal, formatMoney, sum } from '../../core/money.ts';
import type { Parameter } from '../../core/parameters.ts';
import {
  asDay,
  asList,
  asMoney,
  asNumber,
  asTime,
  type Draft,
  heading,
  list,
  numeric,
  paragraph,
  say,
  sentences,
  type Text,
  table,
} from '../../wording/draft.ts';
import { term } from '../../wording/terms.ts';
import { english } from '../../wording/voice.ts';
import { onPool } from '../letters/call-lead.ts';
import { aboutReleases, type Foreseen, shortFacts } from './foreseen.ts';
import { type Amendments, countsOn, type Turn } from './schedule.ts';

/** One holder's figures on the day of a change: without it, and with it. */
export interface Effect {
  readonly day: Day;
  readonly before: Foreseen;
  readonly after: Foreseen;
}

export interface Announcement extends Amendments {
  readonly member: string;
  /** The days for which the effect was worked out, and the holders whose figures move. */
  readonly tried: readonly Day[];
  readonly effects: readonly Effect[];
}

const MOST_LINES = 50;

function shown({ type }: Parameter, value: string | undefined): Text {
  if (value === undefined) return say('parameter-not-set');
  if (type.kind === 'boolean') return say(value === 'true' ? 'parameter-yes' : 'parameter-no');
  if (type.kind !== 'decimal') return value;
  if (type.unit === 'EUR') return asMoney(value);
  return asList([asNumber(value), type.unit], type.unit === '' || type.unit === '%' ? '' : ' ');
}

const factsOf = ({ parameter, account, day, was, value }: Turn) => ({
  parameter: term(parameter.label),
  onAccount: onAccount(account ?? null),
  day: asDay(day),
  was: shown(parameter, was),
  value: shown(parameter, value),
});

function linesOf(context: Context, { member, added, dropped }: Announcement): Text[] {
  const isAlike = (a: Turn, b: Turn): boolean =>
    a.parameter === b.parameter && a.day === b.day && a.account === b.account;
  const reasonOf = ({ row, day }: Turn) =>
    row?.reason !== undefined && row.from === day && say('parameter-reason', { reason: row.reason });
  const dueOf = ({ row, day, account }: Turn) => {
    const scope = context.roster.accountsOf(member).find((one) => !account || one.account === account);
    const due = row?.from === day && deadlineOf(context, row, scope);
    return due && say('parameter-due', { due: asTime(due) });
  };
  return [
    ...dropped.flatMap((turn) =>
      added.some((one) => isAlike(one, turn)) ? [] : say('parameter-withdrawn', factsOf(turn)),
    ),
    ...added.map((turn) => {
      const old = dropped.find((one) => isAlike(one, turn));
      return sentences(
        say(turn.day > context.date ? 'parameter-will-change' : 'parameter-has-changed', factsOf(turn)),
        old && say('parameter-corrects', { value: shown(old.parameter, old.value) }),
        dueOf(turn) || false,
        reasonOf(turn),
      );
    }),
  ];
}

const rise = ({ before, after }: Effect): Decimal => decimal(after.shortfall).minus(before.shortfall);

/** The holders that a change yet to come would leave shorter, each on the first day that it does. */
const warningsOf = ({ date }: Context, effects: readonly Effect[]): Effect[] =>
  effects
    .filter((effect) => effect.day > date && rise(effect).gt(0))
    .filter((effect, index, all) => all.findIndex(({ after }) => callKey(after) === callKey(effect.after)) === index);

function effectBlocks(context: Context, { tried, effects, added }: Announcement, currency: Currency): Draft[] {
  if (added.length === 0) return [];
  const date = asDay(context.date);
  const untried = added.some((turn) => !tried.includes(countsOn(turn, context.date)))
    ? [paragraph(say('parameter-later-days'), 'quiet')]
    : [];
  if (tried.length === 0) return untried;
  if (effects.length === 0) return [paragraph(say('parameter-no-effect', { date })), ...untried];
  const amounts = [
    'parameter-required-before',
    'parameter-required-after',
    'label-collateral',
    'label-shortfall',
  ] as const;
  return [
    heading(say('parameter-effect')),
    paragraph(
      sentences(
        say('parameter-effect-basis', { date, currency }),
        effects.some(({ day }) => day > context.date) && say('parameter-effect-ahead'),
      ),
    ),
    table(
      [say('parameter-from'), say('label-account'), ...amounts.map((name) => numeric(say(name)))],
      effects.map(({ day, before, after }) => [
        asDay(day),
        sentences(after.account ?? after.member, after.pool && onPool({ account: null, pool: after.pool })),
        ...[before.required, after.required, after.collateral, after.shortfall],
      ]),
    ),
    ...untried,
  ];
}

export function parameterNotice(context: Context, announcement: Announcement, currency: Currency): Notice {
  const { member, added, dropped, effects } = announcement;
  const lines = linesOf(context, announcement);
  const [first, short] = [added[0] ?? dropped[0], warningsOf(context, effects)];
  const what = added.length === 0 ? 'withdrawal' : dropped.length > 0 ? 'correction' : 'change';
  const warnings = short.map(({ day, after }) => {
    const reference = referenceFor(context.market.name, ownerFor(after));
    const warning = say('parameter-short', { ...shortFacts(day, after, currency), reference });
    return paragraph(sentences(warning, aboutReleases(after, currency)), 'alert');
  });
  return {
    kind: 'parameter-notice',
    key: fingerprint(context.date, lines),
    to: { member },
    subject: say(`parameter-${what}-subject`, { day: asDay(first?.day ?? context.date) }),
    request: short[0] && short.length === 1 ? { owner: ownerFor(short[0].after) } : undefined,
    hasReferences: short.length > 1 || undefined,
    blocks: [
      paragraph(say(`parameter-${what}`)),
      list(lines.slice(0, MOST_LINES)),
      ...(lines.length > MOST_LINES
        ? [paragraph(say('parameter-more', { count: lines.length - MOST_LINES }), 'quiet')]
        : []),
      ...effectBlocks(context, announcement, currency),
      ...warnings,
      paragraph(say('parameter-no-call')),
    ],
  };
}

/** For the letter of a call that is higher than it would have been without these changes. */
export const callAddendum = (call: Call, turns: readonly Turn[], amount: Decimal): Notice => ({
  ...{ kind: ADDENDUM, key: call.id, to: { member: call.member }, subject: '' },
  blocks: [
    paragraph(say('parameter-behind-call', { amount: asMoney(amount, call.currency) })),
    list(turns.slice(0, MOST_LINES).map((turn) => say('parameter-has-changed', factsOf(turn)))),
  ],
});

/** What the members have been told, and how many calls it would bring. */
export function operatorNotice(context: Context, all: readonly Announcement[], currency: Currency): Notice {
  const lines = distinct(all.flatMap((one) => linesOf(context, one).map(english)));
  const short = all.flatMap(({ effects }) => warningsOf(context, effects));
  const outlook = `On today's figures, ${count(short.length, 'holder')} would be short by ${formatMoney(sum(short.map(rise)), currency)} more.`;
  return {
    kind: 'parameter-announced',
    key: fingerprint(context.asOf, lines),
    to: 'operator',
    subject: `A change of parameters is announced to ${count(all.length, 'member')}`,
    blocks: [
      list([
        ...lines.slice(0, MOST_LINES),
        ...(lines.length > MOST_LINES ? [`And ${lines.length - MOST_LINES} more.`] : []),
      ]),
      ...(short.length > 0 ? [paragraph(outlook, 'alert')] : []),
      ...(all.some(({ dropped }) => dropped.length > 0)
        ? [
            paragraph(
              'If you have told your regulator of a change that is now withdrawn or corrected, please tell it this too.',
            ),
          ]
        : []),
    ],
  };
}
