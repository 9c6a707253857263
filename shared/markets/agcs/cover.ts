import type { Commitments } from '../../clearing/commitments/commitments.ts';
import { assessCover, collateralValue, type Holding, type Requirement } from '../../clearing/cover/requirement.ts';
import type { LateInvoice } from '../../clearing/defaults/reminders.ts';
import type { Waterfall } from '../../clearing/defaults/waterfall.ts';
import type { Day } from '../../core/day.ts';
import { cents, type Decimal, type Money, money, percentOf } from '../../core/money.ts';
import { type PublishedDraw, publishDraw, usedUp } from './collateral/realised.ts';
import { heldBack, releasable } from './collateral/releasable.ts';
import { allowedFor, freeOf } from './collateral/release-terms.ts';
import { addedSince, holdingOf } from './collateral/valuation.ts';
import type { Vault } from './collateral/vault.ts';
import type { Item } from './datasets.ts';
import { debtsOn, owedBy } from './default/debts.ts';
import { lateInvoices } from './default/payment-reminders.ts';
import { P } from './parameters.ts';
import type { Representative } from './representatives.ts';
import { type Method, required } from './requirement/required.ts';
import { deadlines } from './shortfall/deadlines.ts';
import { uncoveredSince } from './shortfall/uncovered.ts';
import type { View } from './view.ts';
import { euros, explanationsOf } from './wording.ts';

export interface AgcsExtra {
  readonly basic: Money;
  readonly variable: Money;
  readonly methods: Readonly<Record<Method, Money>>;
  readonly binding: Method;
  readonly allowance: Money;
  readonly addOns: Money;
  readonly releasable: Money;
  readonly releasableCash: Money;
  readonly positionsUncoveredSince: Day | null;
  readonly realised: readonly PublishedDraw[];
  readonly lateInvoices: readonly LateInvoice[];
}

export interface MemberCover {
  readonly who: Representative;
  readonly requirement: Requirement<AgcsExtra>;
  readonly held: readonly { readonly item: Item; readonly holding: Holding }[];
  /** As a defaulter, or as a liable member. */
  readonly owed: Decimal;
}

/** One member's requirement, set against what it has left on deposit. */
export function coverOf(view: View, who: Representative, vault: Vault, waterfalls: readonly Waterfall[]): MemberCover {
  const { member } = who;
  const needed = required(view, who, debtsOn(view.date, who, waterfalls));
  const { methods, basic, binding } = needed;
  const held = vault.items(member, view.today).map((item) => ({ item, holding: holdingOf(view, who, item, vault) }));
  const holdings = [...held.map(({ holding }) => holding), ...usedUp(view, vault, member)];
  const share = view.parameters.decimal(P.cashPct, who);
  const uncoveredPositions = cents(methods.openPositions.value).minus(collateralValue(holdings));
  const draws = vault.drawsOf(member);
  const depositedSince = (day: Day): Decimal =>
    addedSince(
      vault,
      held.map(({ item, holding }) => ({ item, value: holding.value })),
      day,
    );
  const cover = assessCover({
    member,
    account: null,
    currency: 'EUR',
    required: needed,
    unfloored: needed.unfloored,
    contributions: [methods[binding], ...needed.addOns].map(({ value, explanation }) => ({
      label: explanation.label,
      amount: value,
    })),
    holdings,
    cashRequired: euros('Required in guarantees, pledged cash or cash', percentOf(share.value, basic.value), {
      article: 'Section 3.1',
      parts: explanationsOf(basic, share),
    }),
    collateralArticle: 'Section 3',
    deadlines: (shortfall) => deadlines(view, member, shortfall, { uncoveredPositions, draws, depositedSince }),
    extra: {},
  });
  const owed = owedBy(who, waterfalls);
  const extra: AgcsExtra = {
    basic: money(basic.value),
    variable: money(cents(needed.value).minus(basic.value)),
    methods: {
      minimum: money(methods.minimum.value),
      allocations: money(methods.allocations.value),
      pastSettlements: money(methods.pastSettlements.value),
      openPositions: money(methods.openPositions.value),
    },
    binding,
    allowance: money(needed.allowance),
    addOns: money(needed.value.minus(methods[binding].value)),
    releasable: money(0),
    releasableCash: money(0),
    positionsUncoveredSince: uncoveredSince(view, {
      member,
      positions: money(methods.openPositions.value),
      collateral: cover.collateral,
    }),
    realised: draws.map(publishDraw),
    lateInvoices: lateInvoices(view, member, debtsOn(view.today, who, waterfalls).debits),
  };
  return { who, held, owed, requirement: { ...cover, extra } };
}

/** Adds what can still be released, once the day's requests have been answered. */
export function withReleasable(cover: MemberCover, vault: Vault, commitments: Commitments): MemberCover {
  const { who, held, owed, requirement } = cover;
  const allowed = allowedFor(commitments, who.member);
  const free = held.map(({ item, holding }) => {
    const size = vault.left(item);
    return size.isZero()
      ? holding
      : { ...holding, value: holding.value.times(freeOf(item.id, size, allowed)).div(size) };
  });
  const excess = releasable(requirement, free, heldBack(who, owed));
  const extra = { ...requirement.extra, releasable: money(excess.value), releasableCash: money(excess.cash) };
  const parts = [...(requirement.explanation.parts ?? []), ...(excess.value.gt(0) ? [excess.explanation] : [])];
  return { ...cover, requirement: { ...requirement, extra, explanation: { ...requirement.explanation, parts } } };
}
