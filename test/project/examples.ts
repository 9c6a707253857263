// An example in the manual names a story, which test/stories plays. This holds the example's words to that story.

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAY = `(?:(\\w+day) )?\\b(\\d\\d?) (${MONTHS.join('|')})(?: (\\d{4}))?`;

/** Each runs from the comment that names its story to the next heading. Files and commands are left out. */
export const examplesIn = (page) =>
  page.split(/^#+ /m).flatMap((section) => {
    const [, story, text] = /^<!-- story: (\S+) -->$(.*)/ms.exec(section) ?? [];
    return story ? [{ story, text: text.replace(/```.*?```/gs, '') }] : [];
  });

/** The day among `days` that the words name. A weekday or a year must fit too. */
const dayNamed = ([, weekday, day, month, year = ''], days) =>
  days.find(
    (one) =>
      one.endsWith(`${year}-${`${MONTHS.indexOf(month) + 1}`.padStart(2, '0')}-${day.padStart(2, '0')}`) &&
      (!weekday || weekday === new Date(one).toLocaleDateString('en', { weekday: 'long', timeZone: 'UTC' })),
  );

function notIn(line, steps) {
  const told = JSON.stringify(steps);
  const amounts = told.match(/(?<![\w.-])-?\d+|(?<=\dR?C)\d+/g) ?? [];
  const days = told.match(/\d{4}-\d\d-\d\d/g) ?? [];
  const isTold = (amount) => amounts.includes(amount.replace('−', '-').replaceAll(',', ''));
  return [
    ...(line.match(/−?\d+(?:(?:,\d{3})+|(?= EUR| MWh))/g) ?? []).filter((amount) => !isTold(amount)),
    ...[...line.matchAll(new RegExp(DAY, 'g'))].filter((words) => !dayNamed(words, days)).map(([words]) => words),
    ...(line.match(/\d\d:\d\d/g) ?? []).filter((time) => !told.includes(time)),
  ];
}

/** The amounts, days and times that the story lacks. A row that starts with a day may use only that day's steps. */
export const notInStory = (text, { steps }) =>
  text.split('\n').flatMap((line) => {
    const start = new RegExp(`^\\| ${DAY}`).exec(line);
    return notIn(line, start ? steps.filter(({ date }) => dayNamed(start, [date])) : steps);
  });
