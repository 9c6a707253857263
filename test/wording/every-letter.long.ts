import { expect, test } from 'vitest';
import { memberLetters } from '../mail/member-letters.ts';

const amountsIn = (text, pattern) =>
  [...new Set((text.match(pattern) ?? []).map((one) => one.replace(/\D/g, '')))].sort();
// What the house or the member has typed stays as it is: names, and the reasons in these stories.
// The note on a letter that is sent again is in both languages.
const TYPED = /(Προς|Με εκτίμηση|Για ερωτήσεις|Δικαιούχος|Εκδότης).*|(Αιτία:|This notice of).*/g;

test('every kind of letter is wholly in Greek, with the amounts of its English', async () => {
  const letters = await memberLetters('el');
  expect(new Set(letters.map(({ kind }) => kind)).size).toBeGreaterThan(40);
  for (const { kind, subject, text } of letters) {
    const [greek, english = ''] = text.split('σε περίπτωση διαφοράς.');
    const own = `${subject}\n${greek}`;
    expect.soft(amountsIn(own, /\d[\d.]*,\d\d\b/g), kind).toEqual(amountsIn(english, /\d[\d,]*\.\d\d\b/g));
    expect
      .soft(own.replace(TYPED, '').match(/\b[a-z]+ [a-z]+\b.*|\d{4}-\d\d-\d\d|\d\.\d\d (EUR|BGN)/)?.[0], kind)
      .toBeUndefined();
  }
});
