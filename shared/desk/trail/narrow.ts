import type { Market } from '../../clearing/market.ts';
import { shareOf } from '../../clearing/scenarios/share.ts';
import { readCatalog } from '../../jobs/ingest/catalog.ts';
import { loadOutline } from '../../jobs/run/load-facts.ts';
import type { Store } from '../../storage/ports.ts';
import type { AuditEvent } from './events.ts';

/** What is left of an event for one reader: all of it, only some of its changes, or nothing. */
export type Narrowing = (event: AuditEvent) => AuditEvent | undefined;

function withChanges(event: AuditEvent, isWanted: (change: string) => boolean): AuditEvent | undefined {
  const changes = event.changes?.filter(isWanted) ?? [];
  return changes.length > 0 ? { ...event, changes } : undefined;
}

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** A member's events, and of files and runs the changed figures that name it or an account that it has ever held. */
export async function toMember(store: Store, market: Market, member: string): Promise<Narrowing> {
  const { facts } = await loadOutline(store.blobs, market, await readCatalog(store, market.name));
  // Changes are stored as sentences: "account N-1 (…", "member was NORTH, is now SOUTH;", "for account N-1 from 2026-…".
  const naming = (column: string, ids: readonly string[]): string =>
    `${column} (?:was (?:[^;]*, is now )?)?(?:${ids.map(literal).join('|')})(?=[,;:]| \\(| from \\d|\\.$)`;
  const accounts = [...shareOf(facts, member).accounts];
  const names = new RegExp(
    [naming('member', [member]), accounts.length > 0 ? naming('account', accounts) : []].flat().join('|'),
  );
  return (event) => {
    if (event.member === member || (event.kind === 'parameter' && names.test(event.summary))) return event;
    const own = withChanges(event, (change) => names.test(change));
    // The reader's notes are about other members too.
    return own && { ...own, notes: undefined };
  };
}

/** An amount is found with or without its thousands separators. */
const plain = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}|(?<=\d),(?=\d{3})/gu, '')
    .toLowerCase();

/** An amount may be asked for as 32.000,00, or with cents that the text leaves out. */
function spellings(word: string): string[] {
  const isContinental = /^(\d{1,3}(\.\d{3})+(,\d\d?)?|\d+,\d\d?)$/.test(word);
  const figure = isContinental ? word.replaceAll('.', '').replace(',', '.') : word;
  return [word, figure.replace(/^(\d+)\.00$/, '$1')];
}

const has = (text: string, word: string): boolean => spellings(word).some((one) => text.includes(one));

/** The events that have all of the words. Where only their changes do, just those changes. */
export function toWords(search: string): Narrowing {
  const words = plain(search).split(/\s+/).filter(Boolean);
  return (event) => {
    const { at, market, kind, outcome, by, member, file, sha256, summary } = event;
    const line = plain([at, market, kind, outcome, by, member, file, sha256, summary].join(' '));
    const left = words.filter((word) => !has(line, word));
    return left.length === 0 ? event : withChanges(event, (change) => left.every((word) => has(plain(change), word)));
  };
}
