import type { Commitment, Kind } from '../../clearing/commitments/commitments.ts';
import { FIRST_RUN } from '../../clearing/defaults/news.ts';
import { REMINDER, reminderId } from '../../clearing/defaults/reminders.ts';
import { ANNOUNCED } from '../../clearing/defaults/terms.ts';
import type { Market } from '../../clearing/market.ts';
import { type Explanation, figure } from '../../core/explanation.ts';
import type { Money } from '../../core/money.ts';
import { ALLOWED_BEFORE, releaseId } from './collateral/release-terms.ts';
import type { AgcsExtra } from './cover.ts';
import { whole } from './notes.ts';
import { UNCOVERED } from './shortfall/uncovered.ts';

interface Sections {
  readonly releases?: readonly { id: string; member: string; decision: string; explanation?: Explanation }[];
  readonly defaults?: readonly { id: string; shares: readonly { member: string; basic: Money; share: Money }[] }[];
}

const carried = <Terms>({ name }: Kind<Terms>, id: string, member: string | null, terms: Terms): Commitment => ({
  ...{ kind: name, id, terms },
  holder: member === null ? null : whole(member),
});

/** Only a complete run of format 1 mailed members. Realisations follow from that state's own files. */
export const carryOver: NonNullable<Market['carryOver']> = ({ last, complete }) => [
  carried(FIRST_RUN, 'agcs', null, { on: (complete ?? last).date }),
  ...(((complete?.sections ?? {}) as Sections).defaults ?? []).map(({ id, shares }) =>
    carried(ANNOUNCED, id, null, {
      shares: shares.map(({ member, basic, share }) => ({
        member,
        share,
        basic: figure('Basic collateral', basic, 'EUR'),
      })),
    }),
  ),
  ...(((complete?.sections ?? {}) as Sections).releases ?? []).flatMap((answer) => {
    const part = answer.decision === 'allowed' && answer.explanation?.parts?.[0]?.value;
    return part ? carried(ALLOWED_BEFORE, releaseId(answer), answer.member, { part }) : [];
  }),
  ...(complete?.requirements ?? []).flatMap(({ member, extra }) => {
    const { lateInvoices, positionsUncoveredSince: since, methods } = extra as AgcsExtra;
    return [
      ...lateInvoices.map((late) => carried(REMINDER, reminderId(member, late), member, late)),
      ...(since ? [carried(UNCOVERED, member, member, { since, positions: methods.openPositions })] : []),
    ];
  }),
];
