import { epochMs } from '../../shared/core/time.ts';
import { dropsLog, readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { isBeingSetUp } from '../../shared/jobs/ingest/setting-up.ts';
import { lastEntry } from '../../shared/storage/log.ts';
import type { Piece } from '../pages/page.ts';
import { notice, timeIn } from '../pages/pieces.ts';
import type { Place } from './definition.ts';

/** What an operator should know of the market when reading an effect. `once` begins with when the form was drawn. */
export async function standingNotes(
  { site: { store }, market }: Pick<Place, 'site'> & Partial<Place>,
  once = '',
): Promise<Piece> {
  const at = market && (await lastEntry(store.table, dropsLog(market.name)))?.data.at;
  if (!market || !at) return undefined;
  return [
    epochMs(at) > Number(/^\d{13}(?=-)/.exec(once)?.[0]) &&
      notice(
        'caution',
        `The files changed after you opened this form, last on ${timeIn(market, at)}. Check that you are not undoing a colleague's work: "Before" is how things stand now.`,
      ),
    isBeingSetUp(await readCatalog(store, market.name)) &&
      notice('info', `${market.title} is not live yet. Until it is, no run is made and no member is mailed.`),
  ];
}
