import type { Requirement } from '../../clearing/cover/requirement.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import type { PublishedBlock } from '../../clearing/defaults/blocks.ts';
import type { PublishedUnpaid } from '../../clearing/defaults/house/consequences.ts';
import { defaultsIn } from '../../clearing/defaults/sections.ts';
import type { FundDue } from '../../clearing/funds/dues-terms.ts';
import type { FundSections } from '../../clearing/funds/index.ts';
import type { GuaranteeAtRisk } from '../../clearing/guarantees/at-risk.ts';
import type { Joiner } from '../../clearing/members/checklist.ts';
import type { Holder } from '../../clearing/members/holder.ts';
import type { OwedBack } from '../../clearing/members/owed.ts';
import { groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import type { Money } from '../../core/money.ts';
import type { Moment } from '../../core/time.ts';

interface Own {
  readonly member: string;
}

/** The lists of a result that have a row for each member concerned, as far as its pages read them. */
interface Listed {
  readonly fundDues: FundDue;
  readonly unpaid: PublishedUnpaid;
  readonly guaranteesAtRisk: GuaranteeAtRisk;
  readonly owedBack: OwedBack;
  readonly joining: Pick<Joiner, 'member' | 'mayStart' | 'lacking'>;
  readonly blocks: PublishedBlock;
  readonly bilateral: Holder & Readonly<Record<'collateral' | 'blocked' | 'free' | 'shortfall', Money>>;
}

type Rows = Listed & {
  /** Collateral for another purpose than the margin. */
  readonly pools: Requirement;
  readonly fundShares: Own & Readonly<Record<'held' | 'change', Money | null>> & { readonly share: Money };
  readonly ownDefaults: Own & { readonly defaultedOn: Day; readonly owed: Money };
  /** What it has transferred too much for another's default. */
  readonly refunds: Own & { readonly amount: Money };
  /** What it has yet to pay of another's default. */
  readonly liabilities: Own & {
    readonly id: string;
    readonly defaultedOn: Day;
    readonly owing: Money;
    readonly due?: Moment;
  };
};

/** What a member owes and is owed beside its margin. A list that would be empty is left out. */
export type Affairs = { readonly [Name in keyof Rows]?: readonly Rows[Name][] };

type Sections = FundSections & Pick<Affairs, keyof Listed>;

/** By member. A row that also speaks of others is cut down to the member's own part. */
export function affairsOf(result: DayResult, pools: readonly Requirement[] = []): ReadonlyMap<string, Affairs> {
  const sections: Sections = result.sections;
  const { fundDues, unpaid, guaranteesAtRisk, owedBack, blocks } = sections;
  const defaults = defaultsIn(result);
  const fund = sections.defaultFund ?? sections.defaultFundInForce;
  const shares = fund && fund.status !== 'no-history' ? fund.shares : [];
  const all: Affairs = {
    ...{ fundDues, unpaid, guaranteesAtRisk, owedBack, blocks, pools },
    joining: sections.joining?.flatMap(({ member, mayStart, lacking }) =>
      mayStart ? [] : { member, mayStart, lacking },
    ),
    bilateral: sections.bilateral?.map(({ member, account, collateral, blocked, free, shortfall }) => ({
      ...{ member, account, collateral, blocked, free, shortfall },
    })),
    fundShares: shares.map(({ member, share, held, change }) => ({ member, share, held, change })),
    ownDefaults: defaults.flatMap(({ member, defaultedOn, owed = '0.00' }) =>
      owed === '0.00' ? [] : { member, defaultedOn, owed },
    ),
    // Where a fund bears the loss, a default has an account, and what a member has lost is among its `fundDues`.
    liabilities: defaults
      .filter(({ account }) => !account)
      .flatMap(({ id, defaultedOn, shares: parts = [] }) =>
        parts.flatMap(({ member, owing = '0.00', due }) =>
          owing === '0.00' ? [] : { member, id, defaultedOn, owing, due },
        ),
      ),
    refunds: defaults.flatMap((one) => one.owedBack ?? []),
  };
  const affairs = new Map<string, Affairs>();
  for (const [name, rows] of Object.entries<readonly Own[] | undefined>(all)) {
    for (const [member, own] of groupBy(rows ?? [], (row) => row.member))
      affairs.set(member, { ...affairs.get(member), [name]: own });
  }
  return affairs;
}
