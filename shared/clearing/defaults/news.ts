import type { Day } from '../../core/day.ts';
import { type Change, change, type Kind } from '../commitments/commitments.ts';
import type { Context } from '../market.ts';
import type { Notice } from '../notices/notice.ts';
import { defaults } from './datasets.ts';

/** The day of the first run, kept where defaults from before it may have to wait for data. */
export const FIRST_RUN: Kind<{ readonly on: Day }> = { name: 'first-run' };

export function firstRun({ market, ledger, facts, today }: Context): Change[] {
  if (ledger.on || !facts.all(defaults).some((row) => row.defaulted_on < today)) return [];
  const cause = 'Defaults from before the first run are on file. What is over and done is not announced.';
  return [change(FIRST_RUN, { id: market.name, holder: null, terms: { on: today }, event: 'recorded', cause })];
}

/** The letters about an event of a day: none if the time to act on it had passed before the market's first run. */
export function asNews(context: Context, newsDays: number, day: Day, letters: readonly Notice[]): Notice[] {
  const { market, ledger, commitments, calendar, today } = context;
  const newsUntil = calendar.addWorkingDays(day, newsDays);
  const began = ledger.on ? commitments.get(FIRST_RUN, market.name)?.terms.on : today;
  return began && newsUntil < began ? [] : letters.map((letter) => ({ ...letter, newsUntil }));
}
