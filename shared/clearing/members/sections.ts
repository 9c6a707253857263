import type { DayResult } from '../day-result.ts';
import type { FundDue } from '../funds/dues-terms.ts';
import type { GuaranteeAtRisk } from '../guarantees/at-risk.ts';
import type { BankDemand } from '../guarantees/demand.ts';
import type { PublishedGuarantee } from '../guarantees/register.ts';
import type { Joiner, Leaver } from './checklist.ts';
import type { OwedBack } from './owed.ts';

export interface MembershipSections {
  readonly fundDues: readonly FundDue[];
  readonly guarantees: readonly PublishedGuarantee[];
  readonly guaranteesAtRisk: readonly GuaranteeAtRisk[];
  readonly guaranteeDemands: readonly BankDemand[];
  readonly joining: readonly Joiner[];
  readonly leaving: readonly Leaver[];
  readonly owedBack: readonly OwedBack[];
}

/** A run of an earlier release has none of these. */
export const membershipOf = (result: Pick<DayResult, 'sections'> | undefined): MembershipSections => ({
  ...{
    fundDues: [],
    guarantees: [],
    guaranteesAtRisk: [],
    guaranteeDemands: [],
    joining: [],
    leaving: [],
    owedBack: [],
  },
  ...result?.sections,
});
