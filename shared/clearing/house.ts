import type { Dataset } from '../core/dataset.ts';
import type { Parameter } from '../core/parameters.ts';
import { callTime, callWorkingDays } from './cover/deadlines.ts';
import type { IssuerLimit } from './cover/issuer-limits.ts';
import { type CoverRules, coverMargins, type Margin } from './cover/margin-cover.ts';
import type { Requirement } from './cover/requirement.ts';
import { accounts, events, issuers, members } from './datasets.ts';
import { custodyIfRealised } from './defaults/custody.ts';
import { houseConsequences } from './defaults/house/consequences.ts';
import { defaultDatasets, defaultParameters, type HouseDefaultRules } from './defaults/house/rules.ts';
import { type Findings, gather } from './findings.ts';
import { carryFund } from './funds/commitments.ts';
import { fundDatasets } from './funds/datasets.ts';
import { assessFund, type FundSections } from './funds/index.ts';
import { fundPayments } from './funds/payments.ts';
import type { FundRules } from './funds/rules.ts';
import { fundWindows } from './funds/setting.ts';
import { demands } from './guarantees/datasets.ts';
import { forms } from './guarantees/forms.ts';
import type { GuaranteeTerms } from './guarantees/terms.ts';
import { inputsOf } from './inputs.ts';
import type { Assessment, Context, Market, Needs } from './market.ts';
import { withDebtors } from './members/debtors.ts';
import { followMembers } from './members/follow.ts';
import type { Account } from './members/roster.ts';
import { type Flow, flowsOutsideTerm } from './missing/closed-accounts.ts';
import { carryReleases } from './releases/carry-over.ts';
import { assessReleases } from './releases/index.ts';
import { daysAhead, type Outlook } from './releases/outlook.ts';
import type { Release } from './releases/report.ts';
import { type ReleaseRules, releases } from './releases/requests.ts';

/** A clearing house that margins each account, takes cash and guarantees, and keeps a default fund. */
export interface HouseRules {
  readonly cover: CoverRules;
  readonly releases: ReleaseRules;
  readonly fund: FundRules;
  readonly guarantees: GuaranteeTerms;
  readonly defaults: HouseDefaultRules;
}

export interface HouseAssessment<Extra extends object = object> extends Assessment {
  readonly requirements: readonly Requirement<Extra>[];
  readonly sections: FundSections & { readonly issuerLimits?: IssuerLimit[]; readonly releases?: Release[] };
}

/** The market's own datasets and parameters, with those that the shared rules read. */
export function houseInputs(
  { cover, releases: { returnDays }, guarantees, fund, defaults }: HouseRules,
  ownDatasets: readonly Dataset[],
  ownParameters: readonly Parameter[],
): Pick<Market, 'datasets' | 'parameters' | 'carryOver' | 'payments' | 'custody' | 'consequences' | 'followMembers'> {
  const parameters = [
    ...ownParameters,
    ...[cover.increase.amount, cover.increase.percent, cover.cashSharePct, cover.guarantees.cutOffDays, returnDays],
    ...Object.values(fund.parameters),
    ...[guarantees.bankDays, callWorkingDays, callTime],
    ...defaultParameters(defaults),
  ];
  return {
    ...inputsOf(
      [
        members,
        accounts,
        issuers,
        ...ownDatasets,
        releases,
        events,
        ...fundDatasets,
        ...defaultDatasets,
        demands,
        forms,
      ],
      parameters,
    ),
    carryOver: (runs) => [...carryReleases(runs), ...carryFund(runs)],
    payments: { fund: fundPayments },
    followMembers: (...run) => followMembers({ fund, guarantees }, ...run),
    custody: custodyIfRealised,
    consequences: houseConsequences(defaults),
  };
}

/** Adds to the windows of a market's own rules what the shared ones will read. */
export function houseNeeds(context: Context, rules: HouseRules, windows: Needs['windows']): Needs {
  return { windows: [...windows, ...(context.only ? [] : fundWindows(context, rules.fund))] };
}

/** What a market knows of its accounts beside today's margin. */
export interface Prospects extends Outlook {
  /** Whether a deleted account has debts that are yet to be settled. */
  owes?(account: string): boolean;
  /** The rows of these accounts that are not zero, on the days that the margin reads. */
  flowsOf(accounts: ReadonlySet<string>): Flow[];
}

export function assessHouse<Extra extends object>(
  context: Context,
  rules: HouseRules,
  marginOf: (account: Account) => Margin<Extra>,
  own: Findings,
  prospects: Prospects,
): HouseAssessment<Extra> {
  const margined = withDebtors(context, prospects.owes);
  const { requirements, ...cover } = coverMargins(margined, rules.cover, marginOf);
  // The fund is of all members, and no requirement rests on it.
  const fund: Findings<FundSections> = context.only ? {} : assessFund(context, rules.fund);
  const strays = { gaps: flowsOutsideTerm(context.roster, prospects.flowsOf) };
  const answers = assessReleases(margined, rules.releases, {
    requirements,
    gaps: [...context.gaps, ...gather(own, strays, fund).gaps],
    ahead: daysAhead(margined, rules.cover, prospects),
  });
  return { currency: 'EUR', requirements, ...gather(own, strays, cover, answers, fund) };
}
