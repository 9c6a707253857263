import { type Change, change } from '../../../clearing/commitments/commitments.ts';
import { DEFAULT, type Default, type DefaultTerms } from '../../../clearing/defaults/terms.ts';
import { stillOwing, Waterfall } from '../../../clearing/defaults/waterfall.ts';
import { heldDemand, isUnsent } from '../../../clearing/notices/held.ts';
import { money } from '../../../core/money.ts';
import { epochMs, hasPassed, type Moment } from '../../../core/time.ts';
import { whole } from '../notes.ts';
import type { View } from '../view.ts';
import { request, shareTopic } from './notices.ts';
import { contributionsDue } from './realisation.ts';

/** A stated deadline stands while it can still be kept. */
function dueFromToday(view: View, row: Default): Moment {
  const due = contributionsDue(view, row, view.today);
  return hasPassed(view, due) ? contributionsDue(view, { ...row, contributions_due: undefined }, view.today) : due;
}

/** A share is due from the day on which its request goes, so one whose letter stayed behind is asked for again. */
export function askAgain(view: View, made: readonly Change[]): Change[] {
  if (!view.ledger.unsent && !view.ledger.held.some(({ notice }) => notice.demand)) return [];
  const asked = new Set(
    made.flatMap(({ letters = [] }) => letters.flatMap((one) => (one.updatesHeld ? [] : (one.demand?.topic ?? [])))),
  );
  return view.commitments
    .after(made)
    .of(DEFAULT)
    .flatMap(({ id, terms: before }) => {
      const waterfall = new Waterfall(before, view.today);
      let terms: DefaultTerms = before;
      return [...waterfall.liabilities.values()].flatMap((part) => {
        const topic = shareTopic(id, part.member);
        const [failed, held] = [isUnsent(view, topic), heldDemand(view, topic)];
        if (stillOwing(part).lte(0) || asked.has(topic) || !(failed || held)) return [];
        const anew = dueFromToday(view, terms.row);
        const due = epochMs(anew) > epochMs(part.due) ? anew : part.due;
        if (!failed && due === part.due) return [];
        terms = { ...terms, dueFor: [...new Map(terms.dueFor).set(part.member, due)] };
        return change(DEFAULT, {
          ...{ id, holder: whole(part.member), terms, event: 'asked again', amount: money(stillOwing(part)) },
          cause: `Its request had not gone, so its share is due by ${due}.`,
          letters: [request(waterfall, { ...part, due }, undefined)],
        });
      });
    });
}
