import { announce, followBlocks, type Measure } from '../../../clearing/defaults/blocks.ts';
import { type Findings, gather } from '../../../clearing/findings.ts';
import type { Context } from '../../../clearing/market.ts';
import type { Day } from '../../../core/day.ts';
import { paragraph } from '../../../core/document.ts';
import { P } from '../parameters.ts';
import { representatives } from '../representatives.ts';
import { MEASURES } from './measures.ts';

/** The operator's blocks and terminations: who is told, and when a block is to be lifted (section 4). */
export function decisions(context: Context, onCall: ReadonlySet<string>): Findings {
  const everyone = representatives(context);
  const newsDays = context.parameters.integer(P.contributionBankingDays).value;
  function measure<Kind extends keyof typeof MEASURES>(kind: Kind): Measure & { kind: Kind } {
    const { what, toMember } = MEASURES[kind];
    const text = (whose: string, day: Day): string => `${whose}'s ${what} with effect from ${day}`;
    return {
      kind,
      cause: (member, day) => `${text(member, day)}.`,
      letters: (member, day) => [
        { kind, key: day, to: { member }, ...toMember(day) },
        {
          ...{ kind, key: `${member} ${day}`, to: 'operator', subject: `To publish: ${text(member, day)}` },
          blocks: [
            paragraph('Section 4 requires this to be passed on to all market participants and system operators:'),
            paragraph(`${text(everyone.get(member)?.row.name ?? member, day)}.`),
          ],
        },
      ],
    };
  }
  return gather(
    followBlocks(context, {
      ...{ newsDays, blocked: measure('blocked'), lifted: measure('block-lifted') },
      isInOrder: (member) => !onCall.has(member),
      liftable: (member, blockedOn) => ({
        subject: `The block on ${member} is to be lifted`,
        blocks: [
          paragraph(
            `${member} has met its collateral obligations, so section 4 requires the block of ${blockedOn} to be reversed. Record it as lifted_on in the blocks file.`,
            'good',
          ),
        ],
      }),
    }),
    {
      changes: [...everyone.values()].flatMap(({ member, row }) =>
        announce(context, newsDays, measure('terminated'), member, row.terminated_on),
      ),
    },
  );
}
