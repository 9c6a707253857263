export const LANGUAGES = ['en', 'el', 'bg', 'sq', 'de'] as const;
export type Language = (typeof LANGUAGES)[number];

export const IN_ENGLISH: Readonly<Record<Language, string>> = {
  en: 'English',
  el: 'Greek',
  bg: 'Bulgarian',
  sq: 'Albanian',
  de: 'German',
};

/** English, unless it is the code of another. */
export const languageOf = (code: string | undefined): Language => LANGUAGES.find((one) => one === code) ?? 'en';

/** What a members file may say in place of a code. */
export const LANGUAGE_NAMES: Readonly<Record<string, Language>> = {
  ...{ english: 'en', greek: 'el', bulgarian: 'bg', albanian: 'sq', german: 'de' },
  ...{ gr: 'el', al: 'sq', ελληνικά: 'el', български: 'bg', shqip: 'sq', deutsch: 'de' },
};

/** How a language writes figures and days. `Intl` differs between versions of Node, and a letter must not. */
export interface Notation {
  readonly thousands: string;
  readonly decimal: string;
  /** Where `;` is a question mark. */
  readonly semicolon?: string;
  day(year: string, month: string, day: string): string;
  month(year: string, month: string): string;
  /** Monday first. */
  readonly weekdays: readonly string[];
}

const NO_BREAK = '\u00a0';

export const NOTATIONS: Readonly<Record<Language, Notation>> = {
  en: {
    ...{ thousands: ',', decimal: '.' },
    day: (year, month, day) => `${year}-${month}-${day}`,
    month: (year, month) => `${year}-${month}`,
    weekdays: ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'],
  },
  el: {
    ...{ thousands: '.', decimal: ',', semicolon: '·' },
    day: (year, month, day) => `${day}/${month}/${year}`,
    month: (year, month) => `${month}/${year}`,
    weekdays: ['Δευτέρα', 'Τρίτη', 'Τετάρτη', 'Πέμπτη', 'Παρασκευή', 'Σάββατο', 'Κυριακή'],
  },
  bg: {
    ...{ thousands: NO_BREAK, decimal: ',' },
    day: (year, month, day) => `${day}.${month}.${year}${NO_BREAK}г.`,
    month: (year, month) => `${month}.${year}${NO_BREAK}г.`,
    weekdays: ['понеделник', 'вторник', 'сряда', 'четвъртък', 'петък', 'събота', 'неделя'],
  },
  sq: {
    ...{ thousands: NO_BREAK, decimal: ',' },
    day: (year, month, day) => `${day}.${month}.${year}`,
    month: (year, month) => `${month}.${year}`,
    weekdays: ['e hënë', 'e martë', 'e mërkurë', 'e enjte', 'e premte', 'e shtunë', 'e diel'],
  },
  de: {
    ...{ thousands: '.', decimal: ',' },
    day: (year, month, day) => `${day}.${month}.${year}`,
    month: (year, month) => `${month}/${year}`,
    weekdays: ['Montag', 'Dienstag', 'Mittwoch', 'Donnerstag', 'Freitag', 'Samstag', 'Sonntag'],
  },
};
