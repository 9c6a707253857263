import { callKey } from '../../shared/clearing/commitments/call.ts';
import { shortfallAfter } from '../../shared/clearing/cover/lapse.ts';
import type { Requirement } from '../../shared/clearing/cover/requirement.ts';
import { itemName, type Request as Payment } from '../../shared/clearing/notices/notice.ts';
import { usagePct, usesMoreThan } from '../../shared/clearing/notices/warnings.ts';
import { ownerFor } from '../../shared/clearing/payments/references.ts';
import { addDays } from '../../shared/core/day.ts';
import { type Currency, decimal } from '../../shared/core/money.ts';
import { aboutReleases, shortFacts } from '../../shared/ledger/announcements/foreseen.ts';
import { onPool } from '../../shared/ledger/letters/call-lead.ts';
import { LAPSE_DAYS } from '../../shared/reports/lapses.ts';
import { asDay, asMoney, asNumber, say, sentences, type Text } from '../../shared/wording/draft.ts';
import type { ShortAhead } from './ahead.ts';
import type { OwnDay } from './days.ts';

/** Something that may soon cost a member money, or stop it trading. */
export interface Watch {
  readonly text: Text;
  /** Whose cash would put it right. */
  readonly owner?: Payment['owner'];
}

export const coverOf = (day: OwnDay): Requirement[] => [...day.requirements, ...(day.affairs?.pools ?? [])];

const underChange = ({ on, row }: ShortAhead, currency: Currency): Text =>
  sentences(say('page-short-after-change', shortFacts(on, row, currency)), aboutReleases(row, currency));

function ofCover(day: OwnDay, row: Requirement, ahead: readonly ShortAhead[]): Watch[] {
  const { currency, warningPct, calls, affairs } = day;
  const [onAccount, owner] = [onPool(row), ownerFor(row)];
  const horizon = addDays(day.asOf?.slice(0, 10) ?? day.date, LAPSE_DAYS);
  const later = ahead.filter((one) => callKey(one.row) === callKey(row));
  // What is short today is said already, so a later day is news only if it is worse.
  const worse = later.find((one) => decimal(one.row.shortfall).gt(row.shortfall));
  const ofItems = row.holdings.flatMap(({ id, kind, face, value, lastDay }): Watch | [] => {
    const item = itemName(kind, id);
    if (value === '0.00')
      return face === '0.00' || affairs?.owedBack?.some((one) => one.item === id)
        ? []
        : { text: say('page-uncounted', { item, onAccount }) };
    if (!lastDay || lastDay > horizon) return [];
    const lead = say('lapse-lead', { item, onAccount, lastDay: asDay(lastDay) });
    const shortfall = shortfallAfter(row, lastDay, day.releases);
    const counted = shortfall !== shortfallAfter(row, lastDay, []) && say('page-after-releases');
    return shortfall === '0.00'
      ? { text: sentences(lead, !later.some(({ on }) => on > lastDay) && say('lapse-enough')) }
      : { text: sentences(lead, say('lapse-short', { shortfall: asMoney(shortfall, currency) }), counted), owner };
  });
  if (row.inDefault) return [{ text: say('page-in-default', { onAccount }) }, ...ofItems];
  const coming = worse ? [{ text: underChange(worse, currency), owner }, ...ofItems] : ofItems;
  if (calls.some((call) => callKey(call) === callKey(row))) return coming;
  if (row.shortfall !== '0.00')
    return [
      { text: say('page-short-uncalled', { onAccount, amount: asMoney(row.shortfall, currency) }), owner },
      ...coming,
    ];
  const percent = usagePct(row);
  return percent && warningPct && usesMoreThan(row, warningPct)
    ? [...coming, { text: say('page-usage', { onAccount, percent: asNumber(percent) }), owner }]
    : coming;
}

export function watchesOf(day: OwnDay, ahead: readonly ShortAhead[]): Watch[] {
  const { blocks = [], guaranteesAtRisk = [], joining = [] } = day.affairs ?? {};
  return [
    // A run of an earlier release has no `asOf`, and noted nothing beside the margin.
    ...(day.asOf ? [] : [{ text: say('page-before-upgrade') }]),
    ...blocks.map(({ blockedOn }) => ({ text: say('page-blocked', { day: asDay(blockedOn) }) })),
    ...joining.map(({ lacking }) => ({
      text: sentences(
        say('page-may-not-start'),
        lacking !== '0.00' && say('page-lacking', { amount: asMoney(lacking, day.currency) }),
      ),
    })),
    ...guaranteesAtRisk.map(({ guarantee, demandBy }) => ({
      text: say('page-at-risk', { guarantee, day: asDay(demandBy) }),
    })),
    ...coverOf(day).flatMap((row) => ofCover(day, row, ahead)),
  ];
}

/** What is on its way back to the member: releases that are allowed, and what the house owes it. */
export function comingBack({ releases, affairs = {}, currency }: OwnDay): Text[] {
  const onDay = (what: Text, day: string | null | undefined): Text =>
    day ? say('page-back-on', { what, day: asDay(day) }) : say('page-back-later', { what });
  const allowed = releases.filter(({ decision }) => decision === 'allowed');
  return [
    ...allowed.map(({ id, account = null, amountToReturn, quantityToReturnMwh: gas, returnOn }) => {
      const size = gas ? sentences(asNumber(gas), 'MWh') : amountToReturn ? asMoney(amountToReturn, currency) : '';
      return onDay(say('page-back-release', { id, size: sentences(size, onPool({ account })) }), returnOn);
    }),
    ...(affairs.owedBack ?? []).map(({ what, item, amount, returnOn, waits, ...row }) => {
      const name = what === 'fund' ? say('page-fund') : itemName(what, item ?? '');
      const owed = say('page-back-owed', { item: name, amount: asMoney(amount, row.currency) });
      return waits || returnOn ? onDay(owed, waits ? null : returnOn) : say('page-back-on-request', { what: owed });
    }),
    ...(affairs.refunds ?? []).map(({ amount }) =>
      onDay(say('page-back-refund', { amount: asMoney(amount, currency) }), null),
    ),
  ];
}
