import { memoize } from '../../../core/collections.ts';
import type { Day } from '../../../core/day.ts';
import { paragraph as plain } from '../../../core/document.ts';
import { asDay, heading, list, paragraph, say } from '../../../wording/draft.ts';
import { type Findings, gather } from '../../findings.ts';
import type { Context } from '../../market.ts';
import type { Account } from '../../members/roster.ts';
import type { Notice } from '../../notices/notice.ts';
import { arrearsOf } from '../arrears.ts';
import { type Block, filedBlocks, followBlocks, type Measure, vanishedBlocks } from '../blocks.ts';
import { defaultsMade, endOf } from '../standing.ts';
import { filings, nameOf } from './filings.ts';
import { NEWS_DAYS } from './procedure.ts';
import type { HouseDefaultRules } from './rules.ts';

const vanished = memoize(vanishedBlocks);

/** A block does not end by dropping out of the files. */
const blocksOn = (context: Context, day: Day): Block[] => [
  ...filedBlocks(context, day),
  ...vanished(context).filter(({ blockedOn }) => blockedOn <= day),
];

/** Why an account has no credit limit on a day, and its orders are refused. One in default can no longer be called. */
export function barOn(context: Context, { member, account }: Account, day: Day): 'blocked' | 'default' | undefined {
  if (blocksOn(context, day).some((block) => block.member === member)) return 'blocked';
  const isInDefault = defaultsMade(context).some(
    (terms) => terms.account === account && terms.row.defaulted_on <= day && day < (endOf(context, terms) ?? '9'),
  );
  return isInDefault ? 'default' : undefined;
}

export const blocksMissing = (context: Context): Findings => ({
  gaps: vanished(context).map(({ member, blockedOn }) => ({
    text: `The block of ${member} from ${blockedOn} was announced, and is no longer on file. It stands: restore its row, with lifted_on if it has ended or was a mistake.`,
    holders: [],
  })),
});

export function houseBlocks(context: Context, rules: HouseDefaultRules): Findings {
  function measure<Kind extends string>(
    kind: Kind,
    what: string,
    words: (day: Day) => Pick<Notice, 'subject' | 'blocks'>,
  ): Measure & { kind: Kind } {
    return {
      kind,
      cause: (member, day) => `${member} is ${what} from ${day}.`,
      letters: (member, day) => [
        { kind, key: day, to: { member }, ...words(day) },
        ...filings(rules, { kind, key: `${member} ${day}`, subject: `${member} is ${what} from ${day}` }, [
          plain(`${nameOf(context, member)} is ${what} at ${context.market.title} with effect from ${day}.`),
        ]),
      ],
    };
  }
  const blocked = measure('blocked', 'blocked', (day) => ({
    subject: say('block-subject', { day: asDay(day) }),
    blocks: [
      paragraph(say('block-lead', { day: asDay(day) }), 'alert'),
      heading(say('default-follows')),
      list([say('block-orders'), say('block-obligations'), say('block-until')]),
    ],
  }));
  const lifted = measure('block-lifted', 'no longer blocked', (day) => ({
    subject: say('block-lifted-subject', { day: asDay(day) }),
    blocks: [paragraph(say('block-lifted-lead', { day: asDay(day) }), 'good'), paragraph(say('block-lifted-next'))],
  }));
  const isInOrder = (member: string): boolean =>
    !arrearsOf(context, member) && !context.openCalls.some((call) => call.member === member);
  const liftable = (member: string, blockedOn: Day) => ({
    subject: `The block on ${member} can be lifted`,
    blocks: [
      plain(
        `${member} has no unpaid settlement, open call or default. To lift the block of ${blockedOn}, give it a lifted_on, in the blocks file or on the desk.`,
        'good',
      ),
    ],
  });
  return gather(
    followBlocks(
      context,
      { blocked, lifted, isInOrder, liftable, newsDays: NEWS_DAYS },
      blocksOn(context, context.today),
    ),
  );
}
