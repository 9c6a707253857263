import type { Market } from '../../shared/clearing/market.ts';
import { cityOf, epochMs, inZone, inZoneWords, type Moment } from '../../shared/core/time.ts';
import type { Content } from '../../shared/reports/html/html.ts';
import { unbroken } from '../../shared/reports/html/unbroken.ts';
import type { Request } from '../site.ts';
import { callLink, reviewLink } from './links.ts';

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Any text of a run, with its times in the market's zone, and a link for each call and review that it names. */
export function linked(market: Market, text: string): Content {
  const id = new RegExp(`(\\b${market.name.toUpperCase()}-(?:REVIEW-)?\\d{8}-\\S*[\\p{L}\\d])`, 'u');
  return inZoneWords(text, market.timeZone)
    .split(id)
    .map((part, index) => {
      // A letter's reference begins as a call's id does.
      if (index % 2 === 0 || /-[\dA-F]{16}(-R\d+)?$/.test(part)) return unbroken(part);
      return /^[^-]+-REVIEW-/.test(part) ? reviewLink(market, part) : callLink(market, part);
    });
}

// A remedy by command or by file, where the desk has a form.
const FOR_THE_TERMINAL = /\bballast [a-z]|say so in nil-returns|^examples\//;

/**
 * One of Ballast's own messages as the desk says it. A run stores it once for every door, and must replay to the
 * letter, so it is reworded here: a parameter goes by its label, and a sentence about the terminal is left out.
 */
export function plain(text: string, market?: Pick<Market, 'parameters'>): string {
  const sentences = text.split(/(?<=[.?]) (?=["A-Z]|examples\/)/);
  const kept = sentences.filter((sentence) => !FOR_THE_TERMINAL.test(sentence));
  return (kept.length > 0 ? kept : sentences).join(' ').replace(/(?<![\w/.-])[a-z]+(?:[A-Z][a-z\d]*)+\b/g, (name) => {
    const label = market?.parameters.find((one) => one.name === name)?.label;
    return label ? label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()) : name;
  });
}

export const say = (market: Market, text: string): Content => linked(market, plain(text, market));

/** A time on a page of several markets: in the zone of the market concerned, or of the first that is in use. */
export function deskTime(
  { var: { site, inUse = [] } }: Request,
  at: Moment,
  market?: string | null,
  exact?: 'to the second',
): string {
  const { timeZone = 'UTC' } = site.markets.find(({ name }) => name === market) ?? inUse[0] ?? {};
  const time = inZone(epochMs(at), timeZone).slice(0, exact ? 19 : 16);
  return `${time.replace('T', ' ')} ${timeZone === 'UTC' ? timeZone : `${cityOf(timeZone)} time`}`;
}
