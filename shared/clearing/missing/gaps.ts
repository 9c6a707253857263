import { distinct, groupBy } from '../../core/collections.ts';
import { type Holder, overlap, whole } from '../members/holder.ts';

/** Something that is missing from the data. Any gap makes the market incomplete. */
export interface Gap {
  /** For the operator: what is missing, and how to put it right. */
  readonly text: string;
  /** Whose calls are frozen and whose notices wait. Left out: everybody's. Empty: nobody's. */
  readonly holders?: readonly Holder[];
  /** The nil return that would close it, or its first run of days, where one can. */
  readonly nil?: Readonly<Record<'dataset' | 'from' | 'until', string> & Partial<Record<'member' | 'account', string>>>;
  /** Set where nothing is missing, and an open review restrains these holders as a gap would. */
  readonly review?: string;
  /** What is missing or in doubt may be a payment, so these holders are not late meanwhile. */
  readonly money?: true;
}

export const concerns = (gaps: readonly Gap[], holder: Holder): boolean =>
  gaps.some(({ holders }) => !holders || holders.some((one) => overlap(one, holder)));

export const wholeMarket = (texts: readonly string[]): Gap[] => texts.map((text) => ({ text }));

/** Two files disagree about these members. */
export const contradiction = (text: string, ...members: string[]): Gap => ({ text, holders: members.map(whole) });

export const textsOf = (gaps: readonly Gap[]): string[] => distinct(gaps.map(({ text }) => text));

const MOST_REPORTED = 50;

export function capped(gaps: readonly Gap[]): Gap[] {
  const rest = gaps.slice(MOST_REPORTED);
  const summed = [...groupBy(rest, ({ money }) => money)].map(([money, some]) => ({
    text: `And ${rest.length} more of the same kind.`,
    holders: some.every((gap) => gap.holders) ? some.flatMap((gap) => gap.holders ?? []) : undefined,
    money,
  }));
  return [...gaps.slice(0, MOST_REPORTED), ...summed];
}
