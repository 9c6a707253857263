import type { Day } from '../../core/day.ts';
import { decimal, type Money, money, sum } from '../../core/money.ts';
import type { PublishedBlock } from './blocks.ts';
import type { DefaultGround, PublishedUnpaid } from './house/consequences.ts';
import type { PublishedDefault } from './report.ts';
import { LAYER_NAMES } from './tables.ts';

export type ShownDefault = PublishedDefault & { readonly endedOn?: Day | null };

interface Sections {
  readonly defaults?: readonly ShownDefault[];
  readonly unpaid?: readonly PublishedUnpaid[];
  readonly blocks?: readonly PublishedBlock[];
  readonly defaultGrounds?: readonly DefaultGround[];
}

type Found = { readonly sections: object } | undefined;

const sectionsOf = (result: Found): Sections => result?.sections ?? {};

export const defaultsIn = (result: Found) => sectionsOf(result).defaults ?? [];
export const unpaidIn = (result: Found) => sectionsOf(result).unpaid ?? [];
export const blocksIn = (result: Found) => sectionsOf(result).blocks ?? [];
export const groundsIn = (result: Found) => sectionsOf(result).defaultGrounds ?? [];

/** What met a claim, in order. They add up to it. Format 1 has no working, and so no items. */
export function stepsOf(one: PublishedDefault): (readonly [what: string, amount: Money])[] {
  const items = one.explanation?.parts?.at(-1)?.parts?.map(({ label, value }) => [label, money(value)] as const);
  const from = (layer: keyof typeof LAYER_NAMES, amount: Money | undefined) =>
    amount ? [[`From ${LAYER_NAMES[layer]}`, amount] as const] : [];
  return [
    ['Paid before the realisation', one.paidBefore ?? '0.00'] as const,
    ...(items ?? [['From its own collateral', one.ownCollateral] as const]),
    ...from('ownFundShare', one.ownFundShare),
    ...from('houseResources', one.houseResources),
    ['Shared among the other members', one.shared] as const,
    ...from('prefundedResources', one.prefundedResources),
    ['Not shared out yet', one.unshared ?? '0.00'] as const,
    ['Uncovered', one.uncovered] as const,
  ].filter(([what, amount]) => what === 'Uncovered' || decimal(amount).gt(0));
}

/** All of a default that a person must see before it is carried out. */
export const figuresOfDefault = (one: PublishedDefault): (readonly [what: string, amount: Money])[] => [
  [`Claim on ${one.member}${one.account ? `, account ${one.account}` : ''}`, one.amount],
  ...stepsOf(one),
  ...one.shares.map(({ member, share }) => [`Share of ${member}`, share] as const),
  ...(one.recoveries.length > 0
    ? [['Recovered', money(sum(one.recoveries.map(({ amount }) => amount)))] as const]
    : []),
  ['Still owed by the defaulter', one.owed],
];
