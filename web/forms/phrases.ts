/** All that a form says of itself. A form in another language gives its own. */
export const ENGLISH = {
  optional: 'optional',
  choose: 'Choose',
  none: 'Not set',
  yes: 'Yes',
  fileKept: (name: string) => `${name} is kept, unless you choose another.`,
  needsText: 'Fill this in.',
  needsChoice: 'Choose one from the list.',
  needsFile: 'Choose a file.',
  needsTick: 'Tick this to go on.',
  needsDay: 'Give a day, such as 2026-10-31.',
  needsTime: 'Give a day and a time, such as 2026-10-31 11:00.',
  needsAmount: 'Write an amount, such as 25,000.00.',
  needsNumber: 'Write a number, such as 12.5.',
  needsButton: 'Press one of the buttons.',
  notWhole: 'This form is not whole. Open its page again.',
  tooLong: 'Write no more than 2,000 characters.',
  belowZero: 'This cannot be below zero.',
  twoDecimals: 'An amount has at most two decimals.',
  twoWays: (typed: string, large: string, small: string) =>
    `${typed} can be read in two ways. Write ${large} or ${small}.`,
  otherButton: (button: string) => `You gave this, which only ${button} uses. Press ${button}, or take it out.`,
  nothingDone: 'Nothing has been done.',
  putRight: 'Put right what is marked below.',
  check: (act: string) => `Check before you act: ${act}`,
  notYet: 'Nothing has been done yet.',
  hasChanged:
    'Nothing has been done, because things have changed since you were shown the effect. This is what it would do now.',
  weMail: 'We will mail you',
  change: 'Change the answers',
  leave: 'Leave it, and go back',
  back: 'Go back',
  shownOnce:
    'The form was sent twice, and a link or token is shown only the first time. If you did not see it, make another.',
  /** How amounts are printed to this reader. */
  decimalMark: '.' as '.' | ',',
  groupMark: ',',
  /** Whether 31/10/2026 is also a way to type a day. */
  isDayFirst: false,
};

export type Phrases = Readonly<typeof ENGLISH>;

/** How a form speaks: its phrases, and the zone of its times. */
export interface Voice {
  readonly say: Phrases;
  readonly zone: string;
}
