import { groupBy } from '../../core/collections.ts';
import { decimal, formatMoney } from '../../core/money.ts';
import type { CountedEntry } from '../commitments/ledger.ts';
import type { Context } from '../market.ts';
import type { Holder } from '../members/holder.ts';
import type { Gap } from '../missing/gaps.ts';
import { type Attributed, attribute } from './attribute.ts';
import { type Counted, countedIn } from './counted.ts';
import { assignments } from './datasets.ts';
import { bankFrom } from './house.ts';
import { likelyHolder } from './likely.ts';
import { couldUndo } from './reversals.ts';
import { isMembers } from './rules.ts';

function holdersNamed({ market, roster }: Context, id: string, purpose = 'margin'): Holder[] {
  if (isMembers(purpose) || market.payments?.perMember) return [{ member: id, account: null }];
  const member = roster.memberOf(id);
  return member ? [{ member, account: id }] : [];
}

/** Money has gone back, and until the operator says whose, the cover of all who may have paid it is in doubt. */
function openReversals(context: Context, { owned, unmatched }: Attributed): Gap[] {
  return unmatched
    .filter((one) => one.isReversal && one.canCount && decimal(one.amount).isNeg() && one.bookedOn <= context.today)
    .map((reversal) => {
      const payers = owned.filter(
        (one) => one.bookedOn <= reversal.bookedOn && couldUndo(reversal, { ...one, amount: one.whole ?? one.amount }),
      );
      const likely = likelyHolder(context, reversal, [], owned);
      return {
        text: `The bank took back ${formatMoney(decimal(reversal.amount).neg())} on ${reversal.bookedOn}, and it is not known whose. Settle it with "ballast payment ${reversal.id} assign" or "dismiss".`,
        holders: [
          ...payers.flatMap(({ owner }) => holdersNamed(context, owner.id, owner.purpose)),
          ...(likely ? holdersNamed(context, likely) : []),
        ],
      };
    });
}

const likeness = ({ on, amount, holder, purpose }: CountedEntry): string =>
  JSON.stringify([on, amount, holder, purpose]);

/** What an earlier run counted and the files no longer give, under its id or as a like entry of the same holder. */
function goneSince({ facts }: Context, before: readonly CountedEntry[], attributed: Attributed): CountedEntry[] {
  const { ids } = attributed;
  if (before.every(({ id }) => ids.has(id))) return [];
  const now = countedIn(attributed);
  const known = new Set(before.map(({ id }) => id));
  const fresh = groupBy(
    now.filter(({ id, aliases = [] }) => ![id, ...aliases].some((one) => known.has(one))),
    likeness,
  );
  const decided = new Map(facts.all(assignments).map(({ entry, purpose, amount }) => [entry, amount ? '' : purpose]));
  return before.filter((one) => !ids.has(one.id) && decided.get(one.id) !== 'none' && !fresh.get(likeness(one))?.pop());
}

/** The gaps in what the bank's files say, and those of the entries counted `before` that have gone. */
export function bankGaps(
  context: Context,
  attributed = attribute(context.market, context.facts),
  before: readonly Counted[] = [],
  isWithdrawn: (file: string) => boolean = () => false,
): { gaps: Gap[]; gone?: CountedEntry[] } {
  const { facts, today } = context;
  const from = bankFrom(facts);
  if (!from) return { gaps: [] };
  const gone = goneSince(context, before, attributed).filter(
    ({ on, file, isGone }) => on >= from && (isGone || !isWithdrawn(file)),
  );
  const lost = gone
    .filter(({ on }) => on <= today)
    .map(({ id, on, amount, holder, purpose, file }) => ({
      text: `An earlier run counted ${formatMoney(amount)} of ${on} for ${holder}, from ${file}, and the bank's files no longer give it. Drop that day's statement under a name of its own, or assign the entry that holds it. If it was never booked: "ballast payment ${id} dismiss".`,
      holders: holdersNamed(context, holder, purpose),
    }));
  return {
    gaps: [...lost, ...openReversals(context, attributed)],
    gone: gone.map((one) => ({ ...one, aliases: undefined, isGone: true })),
  };
}
