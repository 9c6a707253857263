import { ALWAYS, type Day } from '../../shared/core/day.ts';
import { count, paragraph, table } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { utcTime } from '../../shared/desk/answers/common.ts';
import { auditTrail } from '../../shared/desk/trail/audit.ts';
import { print } from '../output/print.ts';
import type { DeskOptions } from './desk/options.ts';
import { withSubjects } from './desk/subjects.ts';
import { verify } from './verify.ts';

export interface AuditOptions extends DeskOptions {
  readonly from?: Day;
  readonly kind?: readonly string[];
  readonly file?: string;
  readonly reference?: string;
  readonly problems?: boolean;
  readonly search?: string;
  readonly verify?: boolean;
  readonly head?: readonly string[];
}

const MOST_CHANGES_SHOWN = 20;

/** All of them, where the user has asked for one file. */
function shown(changes: readonly string[], all: boolean): readonly string[] {
  const more = changes.length - MOST_CHANGES_SHOWN;
  if (all || more <= 0) return changes;
  return [...changes.slice(0, MOST_CHANGES_SHOWN), `And ${more} more, which --json lists, as --file does for a file.`];
}

export async function audit(options: AuditOptions): Promise<number> {
  if (options.verify) return verify(options);
  const { date, from = date ?? ALWAYS, kind: kinds, file, reference, problems, search } = options;
  if (date && from > date) throw new UsageError(`--from ${from} is after --date ${date}.`);
  const filter = {
    range: { from, to: date ?? '9999-12-31' },
    kinds,
    file,
    reference: reference?.toUpperCase(),
    problems,
    search,
  };
  const events = await withSubjects(options, (subjects, store) =>
    auditTrail(store, new Map(subjects.map(({ market, selection }) => [market, selection.member])), filter),
  );
  const troubled = events.filter(({ problem }) => problem).length;
  print(
    options.json,
    () => ({ events }),
    () =>
      events.length === 0
        ? [paragraph('No event matches.')]
        : [
            table(
              ['Time (UTC)', 'Market', 'Event', 'By', 'What'],
              events.flatMap(({ at, market, kind, outcome, problem, by = '', summary, changes = [] }) => [
                [utcTime(at), market ?? '', `${kind} ${problem ? outcome.toUpperCase() : outcome}`, by, summary],
                ...shown(changes, file !== undefined).map((change) => ['', '', '', '', change]),
              ]),
            ),
            paragraph(
              `${count(events.length, 'event')}${troubled > 0 ? `, ${troubled} with a problem (in capitals)` : ''}.`,
            ),
          ],
  );
  return 0;
}
