import { groupBy } from '../../core/collections.ts';
import { fingerprint } from '../../core/digest.ts';
import { inForce } from '../../core/facts.ts';
import { asDay, asTime, numeric, paragraph, say, table } from '../../wording/draft.ts';
import { members } from '../datasets.ts';
import type { DayResult } from '../day-result.ts';
import type { Context } from '../market.ts';
import type { Notice } from './notice.ts';

const AMOUNTS = ['label-required', 'label-collateral', 'label-shortfall'] as const;

/** For the members that asked for their statement every day. It is attached to this as to any other notice. */
export function statementNotices(result: DayResult, { facts, today }: Context): Notice[] {
  const readers = inForce(facts.all(members), today, ({ member }) => member);
  const asking = result.requirements.filter(({ member }) => readers.get(member)?.daily_statement);
  return [...groupBy(asking, ({ member }) => member)].map(([member, rows]) => ({
    kind: 'statement',
    key: fingerprint(
      result.date,
      rows.map(({ account, required, collateral }) => [account, required, collateral]),
    ),
    to: { member },
    subject: say('daily-subject', { day: asDay(result.date) }),
    blocks: [
      paragraph(say('daily-lead', { day: asDay(result.date), currency: result.currency })),
      table(
        [say('label-account'), ...AMOUNTS.map((name) => numeric(say(name))), say('label-deadline')],
        rows.map((row) => [
          row.account ?? member,
          row.required,
          row.collateral,
          row.shortfall,
          row.due ? asTime(row.due) : '',
        ]),
      ),
    ],
  }));
}
