import { Temporal } from 'temporal-polyfill';
import type { Day } from './day.ts';
import { weekday } from './day.ts';

/** An ISO time with its offset, such as `2026-10-02T11:00:00+03:00`. Compare these with `epochMs`, never as text. */
export type Moment = string;
/** A clock time, `HH:MM`. */
export type ClockTime = string;

/** Power delivery days are CET/CEST days in every market. */
export const CENTRAL_EUROPE = 'Europe/Brussels';

export const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;

export function isClockTime(text: string): boolean {
  return /^([01]\d|2[0-3]):[0-5]\d$/.test(text);
}

export function epochMs(moment: Moment): number {
  return Date.parse(moment);
}

/** `2026-10-01T22:00:00Z`. */
export function utcInstant(ms: number): Moment {
  return `${new Date(ms).toISOString().slice(0, 19)}Z`;
}

const exactOffset = (ms: number, timeZone: string): number =>
  Temporal.Instant.fromEpochMilliseconds(ms).toZonedDateTimeISO(timeZone).offsetNanoseconds / 1e9 / 60;

// Zone conversions are slow, and an offset changes on two days a year.
const midnightOffsets = new Map<string, number>();

function offsetAtUtcMidnight(dayNumber: number, timeZone: string): number {
  const key = timeZone + dayNumber;
  const offset = midnightOffsets.get(key) ?? exactOffset(dayNumber * DAY_MS, timeZone);
  midnightOffsets.set(key, offset);
  return offset;
}

export function offsetMinutes(ms: number, timeZone: string): number {
  const dayNumber = Math.floor(ms / DAY_MS);
  const offset = offsetAtUtcMidnight(dayNumber, timeZone);
  return offset === offsetAtUtcMidnight(dayNumber + 1, timeZone) ? offset : exactOffset(ms, timeZone);
}

/** What the calendar and the clock show in a zone at an instant. */
export function localTime(ms: number, timeZone: string): { day: Day; time: ClockTime } {
  const shifted = new Date(ms + offsetMinutes(ms, timeZone) * MINUTE_MS).toISOString();
  return { day: shifted.slice(0, 10), time: shifted.slice(11, 16) };
}

/** The instants at which a zone's clocks show this time: none in the spring gap, two in the repeated autumn hour. */
export function instantsAt(day: Day, time: ClockTime, timeZone: string): number[] {
  const wall = Date.parse(`${day}T${time}:00Z`);
  const offsets = new Set([offsetMinutes(wall - DAY_MS, timeZone), offsetMinutes(wall + DAY_MS, timeZone)]);
  return [...offsets]
    .filter((offset) => offsetMinutes(wall - offset * MINUTE_MS, timeZone) === offset)
    .map((offset) => wall - offset * MINUTE_MS)
    .sort((a, b) => a - b);
}

/** An instant as a zone's local time with its offset. */
export function inZone(ms: number, timeZone: string): Moment {
  const offset = offsetMinutes(ms, timeZone);
  const size = new Date(Math.abs(offset) * MINUTE_MS).toISOString().slice(11, 16);
  return `${new Date(ms + offset * MINUTE_MS).toISOString().slice(0, 19)}${offset < 0 ? '-' : '+'}${size}`;
}

/** A local time as a Moment. A repeated time is the first; one in the spring gap moves on by the gap. */
export function momentAt(day: Day, time: ClockTime, timeZone: string): Moment {
  const wall = Date.parse(`${day}T${time}:00Z`);
  const [first = wall - offsetMinutes(wall - DAY_MS, timeZone) * MINUTE_MS] = instantsAt(day, time, timeZone);
  return inZone(first, timeZone);
}

/** `2026-10-02 11:00 (UTC+03:00)`, for a sentence. */
export function formatMoment(moment: Moment): string {
  return `${moment.slice(0, 10)} ${moment.slice(11, 16)} (UTC${moment.endsWith('Z') ? '' : moment.slice(-6)})`;
}

export const hasPassed = ({ asOf }: { readonly asOf: Moment }, due: Moment): boolean => epochMs(asOf) > epochMs(due);

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

/** Rewords each `formatMoment` of a zone in a text: `Friday 2026-10-02 11:00 Athens time`. */
export function inZoneWords(text: string, timeZone: string): string {
  const city = cityOf(timeZone);
  return text.replace(
    /(\d{4}-\d\d-\d\d) (\d\d:\d\d) \(UTC[+-]\d\d:\d\d\)/g,
    (_, day: Day, time: ClockTime) => `${WEEKDAYS[weekday(day) - 1]} ${day} ${time} ${city} time`,
  );
}

export const cityOf = (timeZone: string): string =>
  timeZone.replace(/^.*\//, '').replace('Tirane', 'Tirana').replaceAll('_', ' ');
