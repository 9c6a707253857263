import type { Day } from '../../core/day.ts';
import { table } from '../../core/document.ts';
import { type Change, change, type Kind } from '../commitments/commitments.ts';
import type { Findings } from '../findings.ts';
import type { Context } from '../market.ts';
import { whole } from '../members/holder.ts';
import { concerns } from '../missing/gaps.ts';
import type { Notice } from '../notices/notice.ts';
import { blocks } from './datasets.ts';
import { asNews } from './news.ts';

/** A block, its end or a termination, once it has been announced. */
const ANNOUNCEMENT: Kind<{ readonly day: Day }> = { name: 'announcement' };

/** One of the operator's decisions about a member, in a rulebook's words. */
export interface Measure {
  readonly kind: string;
  cause(member: string, day: Day): string;
  letters(member: string, day: Day): Notice[];
}

export interface BlockRules {
  readonly blocked: Measure & { readonly kind: 'blocked' };
  readonly lifted: Measure & { readonly kind: 'block-lifted' };
  readonly newsDays: number;
  /** Whether what a block was for has been put right. */
  isInOrder(member: string): boolean;
  liftable(member: string, blockedOn: Day): Pick<Notice, 'subject' | 'blocks'>;
}

export interface Block {
  readonly member: string;
  readonly blockedOn: Day;
}

export interface PublishedBlock extends Block {
  readonly canBeLifted: boolean;
}

/** The blocks that were announced, and of which no row says any more whether they stand. */
export function vanishedBlocks({ facts, commitments }: Context): Block[] {
  const told = commitments.of(ANNOUNCEMENT);
  return told.flatMap(({ id, holder, terms: { day } }) => {
    if (!holder || id !== `${holder.member} blocked ${day}`) return [];
    const { member } = holder;
    const isLifted = told.some(({ id, terms }) => id === `${member} block-lifted ${terms.day}` && terms.day >= day);
    const isOnFile = facts.all(blocks).some((row) => row.member === member && (row.lifted_on ?? '9') >= day);
    return isLifted || isOnFile ? [] : { member, blockedOn: day };
  });
}

export const filedBlocks = ({ facts }: Context, day: Day): Block[] =>
  facts
    .all(blocks)
    .filter((row) => row.blocked_on <= day && !(row.lifted_on && row.lifted_on <= day))
    .map(({ member, blocked_on }) => ({ member, blockedOn: blocked_on }));

export function announce(context: Context, newsDays: number, measure: Measure, member: string, day?: Day): Change[] {
  const id = `${member} ${measure.kind} ${day}`;
  if (!day || context.commitments.get(ANNOUNCEMENT, id)) return [];
  const letters = asNews(context, newsDays, day, measure.letters(member, day));
  const cause = measure.cause(member, day);
  return [change(ANNOUNCEMENT, { id, holder: whole(member), terms: { day }, event: measure.kind, cause, letters })];
}

/** The operator's blocks: who is told, and when one can be lifted. */
export function followBlocks(
  context: Context,
  rules: BlockRules,
  inForce = filedBlocks(context, context.today),
): Findings<{ blocks: PublishedBlock[] }> {
  const { facts, today } = context;
  const standing = inForce.map((block) => ({
    ...block,
    canBeLifted: !concerns(context.gaps, whole(block.member)) && rules.isInOrder(block.member),
  }));
  const rows = standing.map((block) => [block.member, block.blockedOn, block.canBeLifted ? 'yes' : 'no']);
  return {
    sections: { blocks: standing },
    exhibits: rows.length > 0 ? [{ title: 'Blocks', blocks: [table(['Member', 'Since', 'Can be lifted'], rows)] }] : [],
    changes: facts
      .all(blocks)
      .flatMap(({ member, blocked_on, lifted_on }) =>
        lifted_on && lifted_on <= today
          ? announce(context, rules.newsDays, rules.lifted, member, lifted_on)
          : announce(context, rules.newsDays, rules.blocked, member, blocked_on),
      ),
    notices: standing
      .filter(({ canBeLifted }) => canBeLifted)
      .map(({ member, blockedOn }) => ({
        ...{ kind: 'block-can-be-lifted', key: `${member} ${blockedOn}`, to: 'operator' as const },
        ...rules.liftable(member, blockedOn),
      })),
  };
}
