import type { Day } from '../../core/day.ts';
import type { Currency, Money } from '../../core/money.ts';
import type { Text } from '../../core/text.ts';
import type { Moment } from '../../core/time.ts';
import { type Draft, say } from '../../wording/draft.ts';

export type Recipient = { readonly member: string } | 'operator';

export interface Request {
  readonly owner: { readonly purpose: string; readonly id: string };
  /** Not set where the member decides how much. There is then no code to scan. */
  readonly sum?: { readonly amount: Money; readonly currency: Currency };
  /** What the transfer must name beside the reference. */
  readonly naming?: string;
}

/** A deadline outside a margin call. It binds once its letter has gone, and a later letter on its topic replaces it. */
export interface PaymentDemand {
  readonly topic: string;
  readonly due: Moment;
}

/** Something that a run has to tell someone. */
export interface Notice {
  /** What sort of notice it is, in lower-case words with hyphens: `guarantee-lapsing`. */
  readonly kind: string;
  /** Tells it from others of its kind. A warning is sent once for as long as runs keep giving this key. */
  readonly key: string;
  /** A notice for the regulator goes to the operator, who files it. */
  readonly to: Recipient;
  /** Set where it concerns one account, so that a gap in the member's others does not hold it. */
  readonly account?: string | null;
  /** Without the market's name, which is added. */
  readonly subject: Text;
  /** A working among a member's blocks is moved to the statement that goes with the letter. */
  readonly blocks: readonly Draft[];
  /** Set where it asks for money. The letter then says how to pay. */
  readonly request?: Request;
  /** In place of `request`, where its blocks give several references. The letter then says only where to pay. */
  readonly hasReferences?: boolean;
  /** The call whose deadlines it gives. */
  readonly call?: string;
  readonly demand?: PaymentDemand;
  /** History that is filled in sends no letters, but for one that is still news on the day of the first mail. */
  readonly newsUntil?: Day;
  /** It takes the place of a held letter of its kind and key, whose figures no longer hold. */
  readonly updatesHeld?: boolean;
}

/** A market's notice of this kind, keyed by a call's id, is added to that call's mail and never sent alone. */
export const ADDENDUM = 'call-addendum';

export const accountPhrase = (account: string | null): string => (account === null ? '' : ` on account ${account}`);

/** `on account N-1`, or nothing where the member itself is the holder. */
export const onAccount = (account: string | null): Text => (account === null ? '' : say('on-account', { account }));

const KINDS = ['cash', 'guarantee', 'pledged-cash', 'security', 'gas'] as const;

/** `guarantee G-1`. */
export function itemName(kind: string, id: string): Text {
  const known = KINDS.find((one) => one === kind);
  return known ? say(`item-${known}`, { id }) : `${kind.replaceAll('-', ' ')} ${id}`;
}
