import type { DayResult } from '../../shared/clearing/day-result.ts';
import type { Market } from '../../shared/clearing/market.ts';
import { addDays, type Day, eachDay, formatDays } from '../../shared/core/day.ts';
import { type ClockTime, formatMoment } from '../../shared/core/time.ts';
import { hasMembers, isBeingSetUp } from '../../shared/jobs/ingest/setting-up.ts';
import { type Occasion, readBook } from '../../shared/jobs/run/book.ts';
import { occasionAt } from '../../shared/jobs/run/occasion-at.ts';
import { scheduledOccasion } from '../../shared/jobs/run/occasions.ts';
import { mailFirst } from '../../shared/jobs/run/publish-after-mail.ts';
import { type Run, runMarket } from '../../shared/jobs/run/run.ts';
import type { Store } from '../../shared/storage/ports.ts';
import type { Progress } from '../output/progress.ts';
import { type Addresses, chooseMailer, writeMail } from './local-mail.ts';
import { writeDuePages } from './local-pages.ts';
import { markLostPages } from './lost-pages.ts';
import type { FolderFile } from './scan-folder.ts';
import { type Taken, takeFolder } from './take-folder.ts';

export interface FolderRun {
  readonly files: readonly FolderFile[];
  readonly markets: readonly Market[];
  readonly date: Day;
  readonly from: Day;
  /** When the last day's run is judged, if not at the market's usual time. */
  readonly at?: ClockTime;
  readonly by?: string;
  /** Left out for a dry run. */
  readonly addresses?: Addresses;
}

export interface FolderOutcome extends Taken {
  readonly date: Day;
  readonly results: readonly DayResult[];
  readonly mailWritten: number;
}

/** What the upload trigger, the schedules and the mail queue do on AWS, one after the other. */
export async function runFolder(state: Store, request: FolderRun, progress: Progress): Promise<FolderOutcome> {
  const store = mailFirst(state);
  const { date, from, at, by, addresses } = request;
  if (addresses) await chooseMailer(store, addresses);
  const { rejected, warnings, catalogs } = await takeFolder(store, request, progress);
  const results: DayResult[] = [];
  for (const [market, catalog] of catalogs) {
    if (isBeingSetUp(catalog)) {
      warnings.push(
        `${market.name}: it is being set up on the desk's pages, so it was not run. "ballast go-live" starts it.`,
      );
      continue;
    }
    if (!hasMembers(catalog)) {
      warnings.push(`${market.name}: it has files but no members, so it was not run.`);
      continue;
    }
    warnings.push(...dateWarnings(market, (await readBook(store, market.name)).book.latest?.date, request));
    if (addresses) await markLostPages(store, market.name);
    for (const day of eachDay({ from, to: date })) {
      progress(`Running ${market.title} for ${day}`);
      const occasion = at && day === date ? await occasionAt(store, market, day, at) : scheduledOccasion(market, day);
      const run = await runMarket(store, market, occasion, day === date ? 'send' : 'skip', { by });
      if (run && day === date) warnings.push(...runWarnings(market, run, occasion));
      if (run && day === date) results.push(run.result);
    }
  }
  if (results.length === 0 && ![...catalogs.values()].some(hasMembers))
    warnings.push(
      'No market has members. Put a members file in a folder named for its market, such as ibex/members.csv.',
    );
  const names = [...catalogs.keys()].map(({ name }) => name);
  if (!addresses) return { date, rejected, warnings, results, mailWritten: 0 };
  const mailWritten = await writeMail(store, names, addresses, progress);
  progress('Writing pages');
  warnings.push(...(await writeDuePages(store, names)));
  return { date, rejected, warnings, results, mailWritten };
}

function runWarnings({ name }: Market, { entry, result }: Run, { date, today, asOf }: Occasion): string[] {
  return [
    entry.rehearsal &&
      `${date} has not come, so this run is a rehearsal: no letter is delivered, and the next run of a day that has come goes on without it.`,
    date < today &&
      `the files of ${today} have not all come, so the margin of ${date} is set against today's collateral.`,
    result.asOf !== asOf && `a run has already been judged at ${formatMoment(result.asOf)}, and so is this one.`,
  ].flatMap((text) => (text ? `${name}: ${text}` : []));
}

function dateWarnings({ name }: Market, latest: Day | undefined, { from, date }: FolderRun): string[] {
  if (!latest) return [];
  if (date < latest)
    return [
      `${name}: its latest run is of ${latest}, so this one restates ${date} without changing a call or sending mail.`,
    ];
  const skipped = eachDay({ from: addDays(latest, 1), to: addDays(from, -1) });
  return skipped.length > 0
    ? [
        `${name}: it has no run for ${formatDays(skipped)}, so those days have no statements. Catch up with --from ${skipped[0]}.`,
      ]
    : [];
}
