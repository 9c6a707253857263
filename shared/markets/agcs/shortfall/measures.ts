import type { Notice } from '../../../clearing/notices/notice.ts';
import type { Day } from '../../../core/day.ts';
import { asDay, heading, list, paragraph, say } from '../../../wording/draft.ts';

/** The wording of one of the operator's decisions under section 4. */
interface Words {
  /** For the operator, after the member's name. */
  readonly what: string;
  toMember(day: Day): Pick<Notice, 'subject' | 'blocks'>;
}

const FOLLOWS = heading(say('default-follows'));
const PUBLISHED = say('measure-published');

export const MEASURES = {
  blocked: {
    what: 'balance groups are blocked',
    toMember: (day) => ({
      subject: say('measure-blocked-subject', { day: asDay(day) }),
      blocks: [
        paragraph(say('measure-blocked-lead', { day: asDay(day) }), 'alert'),
        paragraph(say('measure-blocked-why')),
        FOLLOWS,
        list([say('measure-blocked-until'), say('measure-blocked-credits'), PUBLISHED]),
      ],
    }),
  },
  'block-lifted': {
    what: 'balance groups are no longer blocked',
    toMember: (day) => ({
      subject: say('measure-lifted-subject', { day: asDay(day) }),
      blocks: [paragraph(say('measure-lifted-lead', { day: asDay(day) }), 'good'), paragraph(say('block-lifted-next'))],
    }),
  },
  terminated: {
    what: 'contract is terminated',
    toMember: (day) => ({
      subject: say('measure-terminated-subject', { day: asDay(day) }),
      blocks: [
        paragraph(say('measure-terminated-lead', { day: asDay(day) }), 'alert'),
        FOLLOWS,
        list([
          say('measure-terminated-groups'),
          say('measure-terminated-invoices'),
          say('measure-terminated-collateral'),
          say('measure-terminated-release'),
          PUBLISHED,
        ]),
      ],
    }),
  },
} satisfies Record<string, Words>;
