import { assumedBankDays } from '../../clearing/guarantees/terms.ts';
import type { MembershipRules } from '../../clearing/members/membership.ts';
import { addDays } from '../../core/day.ts';
import { repeatedBreaches } from './balanced-accounts.ts';
import { allocations } from './datasets.ts';
import { isFlow } from './group-checks.ts';
import { representatives } from './representatives.ts';

export const membership: MembershipRules = {
  guarantees: { bankDays: assumedBankDays },
  admissionArticle: 'Section 1(a)',
  breaches: repeatedBreaches,
  hasCleared(context, member) {
    const groups = new Set(
      representatives(context)
        .get(member)
        ?.groups.map(({ account }) => account),
    );
    const latest = context.facts.on(allocations, addDays(context.date, -1));
    return latest.some((row) => groups.has(row.account) && isFlow(row));
  },
  terminations: (context) =>
    new Map(
      [...representatives(context).values()].flatMap(({ member, terminated, row }) =>
        terminated && row.terminated_on ? [[member, row.terminated_on] as const] : [],
      ),
    ),
};
