import { type Block, paragraph } from '../../../core/document.ts';
import type { Context } from '../../market.ts';
import type { Notice } from '../../notices/notice.ts';
import type { HouseDefaultRules } from './rules.ts';

export const nameOf = ({ roster }: Context, member: string): string => {
  const name = roster.members.get(member)?.name;
  return name ? `${name} (${member})` : member;
};

/** What the operator is to pass on to the regulator, and to any other body that must know. */
export function filings(
  { informed }: HouseDefaultRules,
  about: { readonly kind: string; readonly key: string; readonly subject: string },
  blocks: readonly Block[],
): Notice[] {
  return Object.entries(informed).map(([body, name]) => ({
    ...{ kind: `${body}-${about.kind}`, key: about.key, to: 'operator' },
    subject: `For ${name}: ${about.subject}`,
    blocks: [paragraph(`Please pass this on to ${name}. Ballast does not write to it.`, 'quiet'), ...blocks],
  }));
}
