import type { Market } from '../../clearing/market.ts';
import { paragraph } from '../../core/document.ts';
import { UserError } from '../../core/errors.ts';
import { epochMs, localTime, utcInstant } from '../../core/time.ts';
import { frameOf } from '../../mail/frame.ts';
import type { Letter } from '../../mail/letter.ts';
import { entriesOf } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob, getRecord, putRecord } from '../../storage/records.ts';
import { addresseeOn, memberRows } from '../ingest/addresses.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { postLetter } from './alerts.ts';
import { copyOf, type Delivery, deliveryKey, hasFailed, historyOf, originalOf } from './delivery.ts';
import { mailLogs } from './mail-logs.ts';

/** Posts a copy of a letter that was refused, bounced or waits for an old address, to the addresses that now hold. Safe to repeat. */
export async function resend(store: Store, markets: readonly Market[], wanted: string, by: string) {
  const original = originalOf(wanted);
  let [reference, history] = [original, await historyOf(store.table, original)];
  const { delivery } = history;
  if (!delivery)
    throw new UserError(`No letter ${wanted} has been sent or tried. "ballast status" lists those that failed.`);
  const market = markets.find(({ title }) => title === delivery.from);
  const letter = await findLetter(store, market ? [market.name] : [], original);
  const to = market ? await addressNow(store, market, letter) : letter.to;
  while (history.delivery) {
    if (!hasFailed(history) && !(hasMoved(history.delivery, to) && (await giveUp(store, reference, to)))) {
      const state = history.delivery.state === 'sent' ? 'was sent, and has not come back' : 'is still on its way';
      throw new UserError(`The letter ${reference} ${state}, so it is not sent again.`);
    }
    reference = copyOf(reference);
    history = await historyOf(store.table, reference);
  }

  const copy = { ...letter, reference, to, blocks: [paragraph(frameOf(letter).resent, 'alert'), ...letter.blocks] };
  const resent = { original, market: market?.name ?? null };
  await postLetter(store, copy, { at: utcInstant(store.clock.now()), by, resent });
  return { original, reference, subject: letter.subject, to: to === 'operator' ? [to] : to.addresses };
}

/** A server can put a wrong address off for ever. Once the member no longer has that address, the letter stops waiting. */
const hasMoved = ({ putOff }: Delivery, to: Letter['to']): boolean =>
  putOff !== undefined && to !== 'operator' && !putOff.some((address) => to.addresses.includes(address));

async function giveUp({ table }: Store, reference: string, to: Letter['to']): Promise<boolean> {
  const key = deliveryKey(reference);
  const stored = await getRecord<Delivery>(table, key);
  if (!stored || !hasMoved(stored.data, to)) return false;
  const { putOff: _, ...delivery } = stored.data;
  const data: Delivery = { ...delivery, refused: true, state: delivery.reached.length > 0 ? 'sent' : 'failed' };
  return putRecord(table, key, { revision: stored.revision + 1, data });
}

async function findLetter({ table, blobs }: Store, markets: readonly string[], reference: string): Promise<Letter> {
  const logs = await Promise.all(mailLogs(markets).map((log) => entriesOf(table, log)));
  const newestFirst = logs.flat().sort((a, b) => epochMs(b.data.at) - epochMs(a.data.at));
  for (const key of newestFirst.flatMap(({ data }) => data.letters)) {
    const letter = (await getBlob<Letter[]>(blobs, key)).find((other) => other.reference === reference);
    if (letter) return letter;
  }
  throw new UserError(`The letter ${reference} belongs to none of these markets.`);
}

async function addressNow(store: Store, market: Market, { to, date, kind }: Letter): Promise<Letter['to']> {
  // The word that an address has changed is of use at the old one alone.
  if (to === 'operator' || kind === 'address-changed') return to;
  const rows = await memberRows(store.blobs, (await readCatalog(store, market.name)).files);
  const now = addresseeOn(
    rows.get(to.member),
    localTime(Math.max(store.clock.now(), epochMs(date)), market.timeZone).day,
  );
  if (!now) throw new UserError(`${to.member} is in no members file of ${market.title}, so it has no address.`);
  return now;
}
