import { daysBetween } from '../../core/day.ts';
import { type Currency, type Decimal, decimal, max } from '../../core/money.ts';
import { asDay, asMoney, asNumber, fields, large, paragraph, say, sentences } from '../../wording/draft.ts';
import { type Leaving, shortfallAfter } from '../cover/lapse.ts';
import type { PublishedHolding, Requirement } from '../cover/requirement.ts';
import type { Context } from '../market.ts';
import { holderOf } from '../members/holder.ts';
import { ownerFor } from '../payments/references.ts';
import type { Notice } from './notice.ts';
import { itemName, onAccount } from './notice.ts';
import { lapseWarningDays, usageWarningPct } from './warning-parameters.ts';

/** The requirement as a percentage of the collateral, to one decimal. Undefined where there is no collateral. */
export function usagePct({ required, collateral }: Pick<Requirement, 'required' | 'collateral'>): string | undefined {
  return decimal(collateral).gt(0) ? max(required, 0).times(100).div(collateral).toFixed(1) : undefined;
}

/** By the exact figures: `usagePct` is rounded. */
export const usesMoreThan = (row: Pick<Requirement, 'required' | 'collateral'>, percent: Decimal | string): boolean =>
  decimal(row.required).times(100).gt(decimal(percent).times(row.collateral));

export function usageWarning({ parameters }: Context, row: Requirement, currency: Currency): Notice | undefined {
  const threshold = parameters.decimal(usageWarningPct, row).value;
  if (row.inDefault || !usesMoreThan(row, threshold)) return undefined;
  const on = onAccount(row.account);
  return {
    kind: 'usage-warning',
    key: holderOf(row),
    to: { member: row.member },
    account: row.account,
    subject: say('usage-subject', { onAccount: on, threshold: asNumber(threshold) }),
    blocks: [
      paragraph(say('usage-lead', { onAccount: on, percent: asNumber(usagePct(row) ?? '100') })),
      fields(
        [say('label-required'), asMoney(row.required, currency)],
        [say('label-collateral'), asMoney(row.collateral, currency)],
        [say('label-left-free'), asMoney(decimal(row.collateral).minus(row.required), currency)],
      ),
    ],
  };
}

export function lapseWarnings(
  { parameters, today }: Context,
  row: Requirement,
  currency: Currency,
  releases: readonly Leaving[],
): Notice[] {
  const days = parameters.integer(lapseWarningDays, row).value;
  return row.holdings
    .filter(
      ({ lastDay, value }) => !row.inDefault && lastDay && daysBetween(today, lastDay) <= days && decimal(value).gt(0),
    )
    .map((holding) => lapseWarning(row, holding, currency, releases));
}

function lapseWarning(
  row: Requirement,
  holding: PublishedHolding,
  currency: Currency,
  releases: readonly Leaving[],
): Notice {
  const { id, kind, lastDay = '' } = holding;
  const shortfall = decimal(shortfallAfter(row, lastDay, releases));
  const about = { item: itemName(kind, id), onAccount: onAccount(row.account), lastDay: asDay(lastDay) };
  return {
    kind: 'collateral-lapsing',
    key: `${holderOf(row)}\n${id}\n${lastDay}`,
    to: { member: row.member },
    account: row.account,
    subject: say('lapse-subject', about),
    request: shortfall.isZero() ? undefined : { owner: ownerFor(row) },
    blocks: [
      paragraph(
        sentences(
          say('lapse-lead', about),
          shortfall.isZero() ? say('lapse-enough') : say('lapse-short', { shortfall: asMoney(shortfall, currency) }),
          !shortfall.eq(shortfallAfter(row, lastDay, [])) && say('page-after-releases'),
        ),
        shortfall.isZero() ? undefined : 'alert',
      ),
      fields(
        ...(holding.issuer ? [[say('label-issuer'), holding.issuer] as const] : []),
        [say('lapse-value'), asMoney(holding.value, currency)],
        large(say('lapse-last-day'), asDay(lastDay)),
        [say('lapse-required'), asMoney(row.required, currency)],
        [say('lapse-collateral'), asMoney(row.collateral, currency)],
      ),
    ],
  };
}
