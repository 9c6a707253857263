import { groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { type Block, fields, numeric, paragraph, table } from '../../core/document.ts';
import { type Currency, formatMoney, type Money } from '../../core/money.ts';
import { ARREARS } from '../defaults/arrears.ts';
import type { Findings } from '../findings.ts';
import type { Context } from '../market.ts';
import { type Holder, holderOf } from '../members/holder.ts';
import type { Proceeding } from '../members/membership.ts';
import type { Notice } from '../notices/notice.ts';
import type { Guarantee } from './register.ts';

export interface GuaranteeAtRisk extends Holder {
  readonly guarantee: string;
  readonly issuer: string | null;
  readonly amount: Money;
  readonly currency: Currency;
  /** Its day of expiry. */
  readonly demandBy: Day;
  readonly reason: string;
}

/** The operator hears when the risk arises, again when time is all but up, and once more if it has run out. */
function alertOf({ calendar, today, market }: Context, one: GuaranteeAtRisk): Notice {
  const { member, guarantee, demandBy, reason } = one;
  const lastOpen = calendar.workingDayOnOrBefore(demandBy);
  const urgency = demandBy < today ? 'past' : calendar.addWorkingDays(today, 1) >= lastOpen ? 'last' : 'first';
  const name = `Guarantee ${guarantee} of ${member}`;
  const [subject, advice] =
    urgency === 'past'
      ? [
          `${name} has expired with no demand`,
          'Do not hand it back. Ask the member for new collateral, and take advice on whether the bank is still bound.',
        ]
      : [
          `${urgency === 'last' ? 'Last chance: g' : 'G'}${name.slice(1)} must be demanded by ${demandBy}`,
          `Have it extended, or demand it in time: ballast demand ${guarantee} make --market ${market.name} --amount AMOUNT records the demand and writes its letter.`,
        ];
  return {
    ...{ kind: 'guarantee-at-risk', key: `${holderOf(one)}\n${guarantee}\n${demandBy}\n${urgency}`, to: 'operator' },
    subject,
    blocks: [
      paragraph(
        `${name} ${urgency === 'past' ? 'expired' : 'expires'} on ${demandBy}, and ${reason}. ${advice}`,
        'alert',
      ),
      fields(
        ['Issuer', one.issuer ?? 'not on record'],
        ['Amount', formatMoney(one.amount, one.currency)],
        ['A demand must reach the bank by', demandBy],
        ...(lastOpen < demandBy ? [['The last working day before that', lastOpen] as const] : []),
      ),
    ],
  };
}

const tableOf = (rows: readonly GuaranteeAtRisk[]): Block =>
  table(
    ['Member', 'Guarantee', numeric('Amount'), 'Expires', 'Why it is kept'],
    rows.map((one) => [one.member, one.guarantee, one.amount, one.demandBy, one.reason]),
  );

export function guaranteesAtRisk(
  { context, isRepeat }: Proceeding,
  guarantees: readonly Guarantee[],
): Findings<{ guaranteesAtRisk: GuaranteeAtRisk[] }> {
  const rows = guarantees.flatMap(({ member, account, row, amount, currency, risk }): GuaranteeAtRisk[] => {
    if (!risk || !row.expires_on) return [];
    const names = { member, account, guarantee: row.id, issuer: row.issuer ?? null };
    return [{ ...names, amount, currency, demandBy: row.expires_on, reason: ARREARS[risk] }];
  });
  const title = 'Guarantees at risk';
  return {
    sections: { guaranteesAtRisk: rows },
    notices: isRepeat ? [] : rows.map((one) => alertOf(context, one)),
    warnings: rows.map(
      (one) =>
        `Guarantee ${one.guarantee} of ${one.member} is at risk: its day of expiry is ${one.demandBy}, and ${one.reason}.`,
    ),
    exhibits: [
      ...(rows.length > 0 ? [{ title, blocks: [tableOf(rows)] }] : []),
      ...[...groupBy(rows, ({ member }) => member)].map(([member, own]) => ({
        ...{ title: 'Guarantees that we may demand', member, blocks: [tableOf(own)] },
      })),
    ],
  };
}
