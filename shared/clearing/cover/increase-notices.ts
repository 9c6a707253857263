import { groupBy } from '../../core/collections.ts';
import { type Field, list } from '../../core/document.ts';
import { decimal, formatMoney, money, sum } from '../../core/money.ts';
import type { Override, Parameter } from '../../core/parameters.ts';
import {
  asDay,
  asMoney,
  asNumber,
  asTime,
  fields,
  numeric,
  paragraph,
  say,
  type Text,
  table,
} from '../../wording/draft.ts';
import { english } from '../../wording/voice.ts';
import { parameterRows } from '../datasets.ts';
import type { Findings } from '../findings.ts';
import type { Context } from '../market.ts';
import type { Account } from '../members/roster.ts';
import type { Notice } from '../notices/notice.ts';
import { deadlineOf, type Increase, type IncreaseRules } from './increase.ts';

export type AppliedIncrease = Account & Increase;

export interface Measures {
  readonly increase: IncreaseRules;
  /** To override one of these is to change the margin method, of which the regulator must also be told. */
  readonly method: readonly Parameter[];
  readonly regulator: string;
}

const keyOf = ({ name, from, member, account, value, until, due, reason }: Override): string =>
  JSON.stringify([name, from, member, account, value, until, due, reason]);

const reach = ({ account, member }: Override): string =>
  account ? `Account ${account}` : member ? `Each account of ${member}` : 'Every account';

const term = ({ from, until }: Override): Text =>
  until
    ? say('increase-until', { from: asDay(from), until: asDay(until) })
    : say('increase-open-ended', { from: asDay(from) });

const size = ({ increase }: Measures, { name, value }: Override): Text =>
  name === increase.percent.name ? say('increase-percent', { percent: asNumber(value) }) : asMoney(value);

function terms(context: Context, measures: Measures, order: Override, scope?: Account): Field<Text>[] {
  const due = deadlineOf(context, order, scope);
  return [
    [say('increase-label'), size(measures, order)],
    [say('increase-in-force'), term(order)],
    [say('increase-due'), due ? asTime(due) : say('increase-usual-deadline')],
    [say('label-reason'), order.reason ?? say('increase-no-reason')],
  ];
}

function forRegulator({ regulator, increase }: Measures, order: Override, what: string, facts: Field<Text>[]) {
  return {
    kind: 'regulator-margin-measure',
    key: keyOf(order),
    to: 'operator',
    subject: `For ${regulator}: ${what} from ${order.from}`,
    blocks: [
      paragraph(
        `${increase.article} requires that ${regulator} be told of this ${what} and its reasons. Please file it now.`,
      ),
      fields(['Applies to', reach(order)], ...facts),
    ],
  } satisfies Notice;
}

function forMember(context: Context, measures: Measures, order: Override, member: string, own: AppliedIncrease[]) {
  return {
    kind: 'extraordinary-increase',
    key: keyOf(order),
    to: { member },
    subject: say('increase-subject', { from: asDay(order.from) }),
    blocks: [
      paragraph(say('increase-lead', { from: asDay(order.from), article: measures.increase.article })),
      fields(...terms(context, measures, order, own[0])),
      table(
        [say('label-account'), numeric(say('increase-on-day', { day: asDay(context.date) }))],
        own.map(({ account, amount }) => [account, money(amount)]),
      ),
      paragraph(say('increase-next')),
    ],
  } satisfies Notice;
}

/** The regulator is told of a change when it is filed, and not only on its day. */
function methodChanges({ facts, parameters, date }: Context, { method }: Measures): [Parameter, Override][] {
  return facts.all(parameterRows).flatMap((row) => {
    const parameter = method.find(({ name }) => name === row.name);
    return parameter && (row.from > date || parameters.find(parameter, row)?.override === row)
      ? [[parameter, row]]
      : [];
  });
}

const increasesAhead = ({ facts, date }: Context, { increase }: Measures): Override[] =>
  facts
    .all(parameterRows)
    .filter(({ name, from }) => from > date && [increase.amount.name, increase.percent.name].includes(name))
    .filter(({ value }) => decimal(value).gt(0));

/** Tells the regulator of each measure in force or ahead, and each member of the increases that reach it. */
export function measureNotices(context: Context, measures: Measures, applied: readonly AppliedIncrease[]): Findings {
  const orders = [...groupBy(applied, ({ order }) => order)];
  const [changes, ahead] = [methodChanges(context, measures), increasesAhead(context, measures)];
  const totalOf = (rows: AppliedIncrease[]): string => formatMoney(sum(rows.map(({ amount }) => amount)));
  const lines = orders.map(([order, rows]) => {
    const [each, all] = [english(size(measures, order)), totalOf(rows)];
    return `${reach(order)}: ${each}, ${english(term(order))}${each === all ? '' : `; ${all} in all`}.`;
  });
  return {
    notices: [
      ...orders.flatMap(([order, rows]) => [
        forRegulator(measures, order, 'extraordinary margin increase', [
          ...terms(context, measures, order),
          [`Total on ${context.date}`, totalOf(rows)],
        ]),
        ...[...groupBy(rows, ({ member }) => member)].map(([id, own]) => forMember(context, measures, order, id, own)),
      ]),
      ...ahead.map((order) =>
        forRegulator(measures, order, 'extraordinary margin increase', terms(context, measures, order)),
      ),
      ...changes.map(([{ label }, order]) =>
        forRegulator(measures, order, 'change to the margin method', [
          [label, order.value],
          ['In force', term(order)],
          ['Reason', order.reason ?? 'Not stated'],
        ]),
      ),
    ],
    exhibits: lines.length > 0 ? [{ title: 'Extraordinary increases', blocks: [list(lines)] }] : [],
    warnings: [...orders.map(([order]) => order), ...ahead, ...changes.map(([, order]) => order)]
      .filter(({ reason }) => !reason)
      .map(
        ({ file, line, name }) =>
          `${file}, line ${line}: ${name} has no reason, and ${measures.regulator} must be given one.`,
      ),
  };
}
