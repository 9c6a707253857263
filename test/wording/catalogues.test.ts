import { describe, expect, test } from 'vitest';
import { ENGLISH_CATALOGUE } from '../../shared/wording/catalogues.ts';
import { factsIn, problemsOf } from '../../shared/wording/check.ts';
import { asDay, asList, asMoney, asMonth, asNumber, asTime, numeric, say, table } from '../../shared/wording/draft.ts';
import { SUBJECTS } from '../../shared/wording/en/index.ts';
import { LANGUAGES } from '../../shared/wording/languages.ts';
import { catalogueOf } from '../../shared/wording/translations.ts';
import { english, Voice } from '../../shared/wording/voice.ts';

const voiceIn = async (language) =>
  new Voice({ language, catalogue: await catalogueOf(language), timeZone: 'Europe/Vienna' });
const spaced = (text) => text.replaceAll('\u00a0', ' ');
const numbersIn = (text) => (text.match(/\d+/g) ?? []).sort();

test('no two subjects have a message of one name', () => {
  const names = Object.values(SUBJECTS).flatMap(Object.keys);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

describe.each(LANGUAGES)('the catalogue %s', (language) => {
  test('has the same messages as the English, with the same facts', async () => {
    const catalogue = await catalogueOf(language);
    expect(Object.keys(ENGLISH_CATALOGUE).filter((name) => !(name in catalogue))).toEqual([]);
    const problems = Object.entries(catalogue).flatMap(([name, text]) =>
      problemsOf(name, text).map((one) => `${name} ${one}`),
    );
    expect(problems).toEqual([]);
  });

  test('shows every fact of every message, in the singular and the plural', async () => {
    const voice = await voiceIn(language);
    const wrong = Object.entries(ENGLISH_CATALOGUE).flatMap(([name, original]) =>
      [1, 7].flatMap((count) => {
        const { shown, named } = factsIn(original);
        const isCount = (fact) => original.includes(`$${fact} ->`);
        const text = voice.text({
          say: name,
          facts: Object.fromEntries(named.map((fact) => [fact, isCount(fact) ? count : `<${fact}>`])),
        });
        const isRight =
          !/[{}]/.test(text.replace(/\{ \$\w+ \}/, '{')) &&
          shown.every((fact) => text.includes(isCount(fact) ? count : `<${fact}>`));
        return isRight ? [] : `${name}: ${text}`;
      }),
    );
    expect(wrong).toEqual([]);
  });

  test('cites the same articles', async () => {
    const catalogue = await catalogueOf(language);
    const citing = Object.entries(ENGLISH_CATALOGUE).filter(
      ([name, text]) => name in catalogue && /(section|article)s? \d/i.test(text),
    );
    expect(citing.length).toBeGreaterThan(10);
    expect(citing.filter(([name, text]) => String(numbersIn(text)) !== String(numbersIn(catalogue[name])))).toEqual([]);
  });
});

test.each([
  ['en', '-1,234,567.80 EUR|0.125|2026-10-02|2026-10|Friday 2026-10-02 15:00 Vienna time', '1234.50'],
  ['el', '-1.234.567,80 EUR|0,125|02/10/2026|10/2026|Παρασκευή 02/10/2026, 15:00 (ώρα Βιέννης)', '1.234,50'],
  ['bg', '-1 234 567,80 EUR|0,125|02.10.2026 г.|10.2026 г.|петък, 02.10.2026 г., 15:00 ч. (виенско време)', '1 234,50'],
  ['sq', '-1 234 567,80 EUR|0,125|02.10.2026|10.2026|02.10.2026 (e premte), ora 15:00 (ora e Vjenës)', '1 234,50'],
  ['de', '-1.234.567,80 EUR|0,125|02.10.2026|10/2026|Freitag, 02.10.2026, 15:00 Uhr (Ortszeit Wien)', '1.234,50'],
])('%s writes figures and days in its own way', async (language, expected, cell) => {
  const voice = await voiceIn(language);
  const facts = [
    asMoney('-1234567.8'),
    asNumber('0.125'),
    asDay('2026-10-02'),
    asMonth('2026-10'),
    asTime('2026-10-02T15:00:00+02:00'),
  ];
  expect(spaced(voice.text(asList(facts, '|')))).toBe(expected);
  expect(voice.blocks([table(['Id', numeric('EUR')], [['1234.50', '1234.50']])])[0].rows[0].map(spaced)).toEqual([
    '1234.50',
    cell,
  ]);
});

test('an amount keeps every cent, however large', async () => {
  expect((await voiceIn('de')).text(asMoney('90071992547409931.07'))).toBe('90.071.992.547.409.931,07 EUR');
});

test("a member's name stays text, and an empty fact leaves no gap", () => {
  expect(english(say('letter-greeting', { name: '{ $amount } & <b>' }))).toBe('Dear { $amount } & <b>,');
  expect(english(say('call-opened', { onAccount: '' }))).toBe('Your collateral does not meet the requirement.');
});

test('a held letter whose message has gone still gives its facts', () => {
  expect(english({ say: 'constructor', facts: { amount: asMoney(5) } })).toBe('constructor: amount 5.00 EUR');
});
