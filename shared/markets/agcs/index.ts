import type { Call } from '../../clearing/commitments/call.ts';
import type { Requirement } from '../../clearing/cover/requirement.ts';
import { issuers } from '../../clearing/datasets.ts';
import { moveDefaults } from '../../clearing/defaults/changes.ts';
import { custody } from '../../clearing/defaults/custody.ts';
import { blocks, proceeds, recoveries } from '../../clearing/defaults/datasets.ts';
import { firstRun } from '../../clearing/defaults/news.ts';
import { paymentReminders } from '../../clearing/defaults/reminders.ts';
import { DEFAULT, realisedOn } from '../../clearing/defaults/terms.ts';
import { Waterfall } from '../../clearing/defaults/waterfall.ts';
import { gather } from '../../clearing/findings.ts';
import { demands } from '../../clearing/guarantees/datasets.ts';
import { forms } from '../../clearing/guarantees/forms.ts';
import { realisations } from '../../clearing/guarantees/payouts.ts';
import { inputsOf } from '../../clearing/inputs.ts';
import type { Assessment, Consequences, Context, IsMailed } from '../../clearing/market.ts';
import { followMembers } from '../../clearing/members/follow.ts';
import { prices } from '../../clearing/prices.ts';
import type { ListedMarket } from '../../clearing/scenarios/desk-rules.ts';
import { AUSTRIA, TARGET } from '../../core/holidays/countries.ts';
import { carryOver } from './carry-over.ts';
import { marginCallCash } from './collateral/margin-call-cash.ts';
import { checkRealised } from './collateral/realised.ts';
import { releases } from './collateral/release.ts';
import { vaultOf } from './collateral/vault.ts';
import { type AgcsExtra, coverOf, withReleasable } from './cover.ts';
import { accounts, allocations, collateral, invoices, members } from './datasets.ts';
import { askAgain } from './default/ask-again.ts';
import { reminderWording } from './default/payment-reminders.ts';
import { procedureOf } from './default/procedure.ts';
import { reportWithTransfers } from './default/report.ts';
import { liabilityTransfers } from './default/transfers.ts';
import { agcsDesk } from './desk.ts';
import { methodExhibits } from './exhibits.ts';
import { noteFirstGasDay } from './first-gas-day.ts';
import { checkGroups } from './group-checks.ts';
import { membership } from './membership.ts';
import { needs } from './needs.ts';
import { Notes, whole } from './notes.ts';
import * as optional from './optional-datasets.ts';
import { parameters } from './parameters.ts';
import { decisions } from './shortfall/blocks.ts';
import { credits } from './shortfall/credits.ts';
import { usualDeadline } from './shortfall/deadlines.ts';
import { escalation } from './shortfall/escalation.ts';
import { followUncovered } from './shortfall/uncovered.ts';
import { followInvoices } from './unpaid-invoices.ts';
import { gapsOf, viewOf } from './view.ts';
import { allocationWatch, invoiceWatch } from './watches.ts';

export interface AgcsAssessment extends Assessment {
  readonly requirements: readonly Requirement<AgcsExtra>[];
}

export const agcs: ListedMarket<AgcsAssessment> = {
  name: 'agcs',
  title: 'AGCS',
  rulebook: 'Annex "Risk Management and Collateral" to the terms and conditions of the Balancing Operator, V 0.1',
  timeZone: 'Europe/Vienna',
  runTime: '16:00',
  holidays: [AUSTRIA, TARGET],
  zones: ['AT'],
  desk: agcsDesk,
  custody,
  followMembers: (...run) => followMembers(membership, ...run),
  payments: { perMember: true, isItemised: true, fund: liabilityTransfers },
  ...inputsOf(
    [
      members,
      accounts,
      issuers,
      collateral,
      prices,
      allocations,
      invoices,
      demands,
      forms,
      optional.startingEstimates,
      optional.consumptionEstimates,
      optional.bids,
      blocks,
      optional.releaseRequests,
      optional.defaults,
      proceeds,
      optional.contributions,
      recoveries,
    ],
    [...parameters, membership.guarantees.bankDays],
  ),
  needs,
  watches: [allocationWatch, invoiceWatch],
  assess,
  consequences,
  usualDeadline,
  carryOver,
};

function assess(context: Context): AgcsAssessment {
  const view = viewOf(context, new Notes());
  const { commitments, today } = context;
  const debts = followInvoices(view);
  const procedure = procedureOf({ ...view, gaps: [...view.gaps, ...(debts.gaps ?? [])] });
  const carried = moveDefaults(procedure);
  const moved = { ...carried, changes: [...carried.changes, ...askAgain(view, carried.changes)] };
  const defaults = commitments
    .after(moved.changes ?? [])
    .of(DEFAULT)
    .map(({ terms }) => terms);
  const vault = vaultOf(context, realisations(context, defaults)).through(today);
  const waterfalls = defaults.filter(({ row }) => realisedOn(row) <= today).map((terms) => new Waterfall(terms, today));
  const held = [...view.representatives.values()].map((who) => coverOf(view, who, vault, waterfalls));
  for (const member of view.representatives.keys()) checkRealised(view, vault, member);
  const own = [...gapsOf(view), ...checkGroups(view)];
  const gaps = [...context.gaps, ...own, ...(debts.gaps ?? []), ...(moved.gaps ?? [])];
  const released = releases(
    view,
    vault,
    held.map((cover) => ({ view, cover, vault, waterfalls })),
    gaps,
  );
  const promised = commitments.after(released.changes ?? []);
  const covers = held.map((cover) => withReleasable(cover, vault, promised));
  const requirements = covers.map(({ requirement }) => requirement);
  return {
    currency: 'EUR',
    requirements,
    ...gather(
      {
        gaps: own,
        changes: [...firstRun(context), ...noteFirstGasDay(context)],
        warnings: view.found.warnings,
        exhibits: methodExhibits(requirements),
      },
      debts,
      moved,
      marginCallCash(view, vault, covers, gaps),
      released,
      reportWithTransfers(procedure, waterfalls, gaps),
    ),
  };
}

function consequences(
  context: Context,
  calls: readonly Call[],
  { requirements }: AgcsAssessment,
  isMailed: IsMailed,
): Consequences {
  const open = new Map(calls.filter(({ stage }) => stage !== 'met').map((call) => [call.member, call]));
  const exposures = requirements.map(({ member, collateral, extra }) => ({
    member,
    collateral,
    positions: extra.methods.openPositions,
  }));
  const changes = exposures.flatMap((one) => followUncovered(context, one, open.get(one.member), isMailed));
  return gather(
    { changes },
    escalation({ ...context, commitments: context.commitments.after(changes) }, [...open.values()], exposures),
    decisions(context, new Set(open.keys())),
    credits(context, calls),
    ...requirements.map(({ member, extra }) =>
      paymentReminders(context, whole(member), extra.lateInvoices, isMailed, reminderWording),
    ),
  );
}
