import { inForce } from '../../core/facts.ts';
import { decimal } from '../../core/money.ts';
import { type Change, change } from '../commitments/commitments.ts';
import type { Findings } from '../findings.ts';
import type { FirstSeen } from '../members/first-seen.ts';
import { holderOfItem } from '../members/holdings.ts';
import type { Proceeding } from '../members/membership.ts';
import { concerns } from '../missing/gaps.ts';
import { itemsOf } from '../payments/cash.ts';
import { type Item, ownerOf } from '../payments/typed.ts';
import { amendmentOf } from './amendments.ts';
import { handedBackLetter, stepLetters } from './letters.ts';
import type { Guarantee, Step } from './register.ts';
import { GUARANTEE, type Noted, type Stage } from './told.ts';

const keyOf = (row: Item): string => `${ownerOf(row)} ${row.id}`;

const noteOf = ({ row, holding, stage, isKept }: Guarantee): Noted & { stage: Stage } => ({
  stage,
  ...(row.kind === 'guarantee' && { amount: row.amount, expiresOn: row.expires_on }),
  lastDay: holding?.lastDay,
  isKept: isKept || undefined,
  amendment: amendmentOf(row)?.stage,
});

export const notedOf = (guarantees: readonly Guarantee[]): FirstSeen['guarantees'] =>
  guarantees.map((one) => [keyOf(one.row), noteOf(one)]);

function stepOf(was: Noted | undefined, now: Noted & { stage: Stage }): Step | undefined {
  // The letters of a default or a demand say what has been taken, or given back.
  if (now.stage === 'used-up' || (was?.stage === 'used-up' && now.stage === 'accepted')) return undefined;
  const isExtended = was?.expiresOn && now.expiresOn && now.expiresOn > was.expiresOn;
  if (isExtended && now.stage === 'accepted' && was.stage !== 'pending') return 'extended';
  if (now.amendment && now.amendment !== was?.amendment && (was?.stage ?? now.stage) === now.stage)
    return `amendment-${now.amendment}`;
  if (was?.stage !== now.stage || was.isKept !== now.isKept) return now.stage;
  if (was.expiresOn !== now.expiresOn) return now.stage === 'accepted' ? 'changed' : now.stage;
  return now.stage === 'accepted' && !decimal(was.amount ?? 0).eq(now.amount ?? 0) ? 'changed' : undefined;
}

/** Tells the member of each step in the life of a guarantee, and of any other collateral that is not cash. */
export function acknowledge(run: Proceeding, guarantees: readonly Guarantee[], first: FirstSeen): Findings {
  const { commitments, facts, gaps, date, today } = run.context;
  const atFirst = new Map(first.guarantees);
  const known = (key: string): Noted | undefined => commitments.get(GUARANTEE, key)?.terms ?? atFirst.get(key);
  const source = ({ file, line }: Item): string => `By ${file}, line ${line}.`;
  const moved = guarantees.flatMap((one): Change[] => {
    const { member, account, row, amount } = one;
    const [id, holder, terms] = [keyOf(row), { member, account }, noteOf(one)];
    const was = known(id);
    const step = stepOf(was, terms);
    // Its worth may rest on what is missing or under review. A refusal is the house's own word.
    if (!step || (step !== 'refused' && concerns(gaps, holder))) return [];
    const isOld = !was && row.deposited_on < first.on && (step === 'accepted' || step === 'expired');
    // Other letters tell of a lapse, a closed account, and a pledge that counts at once.
    const isForeseen =
      step === 'not-counting'
        ? !one.holding || (was?.lastDay ?? date) < date
        : step === 'accepted' && !was && row.kind !== 'guarantee' && row.kind !== 'security';
    const letters = isOld || isForeseen ? [] : stepLetters(run, one, step);
    return [change(GUARANTEE, { id, holder, terms, event: step, cause: source(row), amount, letters })];
  });
  const held = new Set(guarantees.map(({ row }) => row.id));
  const rows = itemsOf(facts).filter(({ kind }) => kind === 'guarantee');
  const handedBack = [...inForce(rows, today, keyOf)].flatMap(([id, row]): Change[] => {
    const was = row.released_on && row.released_on <= today ? known(id) : undefined;
    const holder = was && was.stage !== 'handed-back' ? holderOfItem(run, row) : undefined;
    if (!holder || concerns(gaps, holder)) return [];
    // A letter that goes to another account has not left the house.
    const letters = held.has(row.id) ? [] : [handedBackLetter(holder, row)];
    const terms = { stage: 'handed-back' } as const;
    return [change(GUARANTEE, { id, holder, terms, event: terms.stage, cause: source(row), letters })];
  });
  return { changes: [...moved, ...handedBack] };
}
