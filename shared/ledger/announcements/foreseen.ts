import type { Requirement } from '../../clearing/cover/requirement.ts';
import type { Day } from '../../core/day.ts';
import type { Currency, Money } from '../../core/money.ts';
import { asDay, asMoney, say, sentences, type Text } from '../../wording/draft.ts';
import { onPool } from '../letters/call-lead.ts';

/** A holder's cover on a later day, once what has been allowed out has left. */
export interface Foreseen extends Requirement {
  readonly shortfallBeforeReleases?: Money;
}

export const shortFacts = (day: Day, row: Foreseen, currency: Currency) => ({
  day: asDay(day),
  amount: asMoney(row.shortfall, currency),
  onAccount: onPool(row),
});

/** What a member must know of a shortfall that is partly a release. */
export function aboutReleases(row: Foreseen, currency: Currency): Text | false {
  const { shortfall, shortfallBeforeReleases: without = shortfall } = row;
  return (
    without !== shortfall &&
    sentences(say('page-after-releases'), say('page-release-would-stop', { amount: asMoney(without, currency) }))
  );
}
