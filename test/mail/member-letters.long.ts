import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MARKETS } from '../../shared/markets/index.ts';
import { memberLetters, story } from './member-letters.ts';
import { readQr } from './qr.ts';

/** What the source calls a kind, though no member gets a letter of it. */
const NOT_FOR_MEMBERS =
  `file-rejected file-notes parameter-changed parameter-announced notice-undelivered notice-delayed daily-summary
  reference-price-adjustment cash-to-release release-revoked blocking-possible termination-possible block-can-be-lifted
  realisation-possible contribution-overdue refund-due indicator-deviation regulator-initial-fund regulator-margin-measure
  release-outstanding release-held release-resumed clearing-before-admission member-leaving return-waits fund-debit guarantee-at-risk
  settlement-unpaid default-possible storage-operator-notice guarantee-demand demand-paid demand-unpaid suspension-possible doctor mail-kept review-opened call-addendum chart review decision notice alert links sessions`.split(
    /\s+/,
  );

/** Kinds that the source looks up or puts together. */
const LOOKED_UP = [
  'terminated',
  ...['due', 'reminder', 'overdue', 'met'].map((news) => `fund-${news}`),
  ...[
    'pending',
    'accepted',
    'extended',
    'changed',
    'refused',
    'not-counting',
    'expired',
    'handed-back',
    'demanded',
    'paid',
  ].map((step) => `guarantee-${step}`),
];

const quoted = (text) =>
  [...text.matchAll(/(?<!=== )(?:'([a-z-]+)'|(`[^`]+`))/g)].map(([, word, made]) => word ?? made);

/** A kind that is put together in a way that is not known here stays as it is written, and so is never met. */
function kindsInSource() {
  const news = quoted(readFileSync('shared/ledger/call-news.ts', 'utf8').match(/type News =[^;]+/)[0]);
  const made = {
    'call-news': news.map((word) => `call-${word}`),
    'call.pool-shortfall': ['bilateral-shortfall'],
    'release-decision': ['release-allowed', 'release-refused', 'release-returned'],
    'guarantee-step': [],
    // For the regulator and the system operator.
    'body-about.kind': [],
    'order-kind': ['order-refused', 'order-deactivated'],
  };
  const kinds = readdirSync('shared', { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.startsWith('wording'))
    .map((name) => readFileSync(`shared/${name}`, 'utf8'))
    .filter((text) => /\b(Notice|Letter|Draft|Measure)\b|\bsubject:/.test(text))
    .flatMap((text) => [...text.matchAll(/\bkind: ([^,;()[\n]+)/g)].flatMap(([, value]) => quoted(value)))
    .flatMap((kind) => made[kind.replace(/[`${}]/g, '')] ?? kind);
  return [...new Set([...kinds, ...LOOKED_UP])].filter((kind) => !NOT_FOR_MEMBERS.includes(kind)).sort();
}

const PARAMETERS = MARKETS.flatMap(({ parameters }) => parameters.map(({ name }) => name)).filter((name) =>
  /[A-Z]/.test(name),
);
const UNFIT = {
  'a parameter': new RegExp(`\\b(${PARAMETERS.join('|')})\\b`),
  'a file, a line or a column': /\.(csv|xlsx?|json|xml)\b|\bline \d|\bfiles?\b|\b[a-z]+_[a-z]+\b/,
  'a fraction of a cent': /\d\.\d{3}/,
  'a part of the working': /Floor at zero|Rounding/,
  'a raw time or value': /\dT\d\d:|UTC|undefined|null|NaN/,
};
const ASKS = /please (post|pay in|transfer|add bilateral)|or pay in|or with cash/i;
const GRAVE = ['terminated', 'blocked', 'default', 'liability-share'];
const HAVE_WORKING = {
  'default-fund-share': 'Default fund share',
  'release-allowed': /Day with the least cover/,
  'order-refused': 'Behind our letter',
  'order-deactivated': 'Behind our letter',
  default: 'Left unpaid after realisation',
  'collateral-realised': 'Collateral realised',
  recovery: 'Behind our letter',
};

const flat = (text) => text.replace(/\s+/g, ' ');
const attached = ({ attachments }, type) => attachments.find(({ contentType }) => contentType === type)?.content;

test('every kind of letter to a member is fit to sign', { timeout: 120_000 }, async () => {
  const letters = await memberLetters();
  const kinds = kindsInSource();
  expect.soft([...new Set(letters.map(({ kind }) => kind))].sort()).toEqual(kinds);
  const manual = readFileSync('docs/reference/letters.md', 'utf8');
  expect(kinds.filter((kind) => !manual.includes(`\`${kind}\``))).toEqual([]);
  expect(letters.filter(({ text }) => flat(text).includes('is sent again'))).toHaveLength(1);

  for (const letter of letters) {
    const { kind, subject, text, html } = letter;
    const body = flat(text.trim().split('\n\n').slice(0, -1).join(' '));
    const check = (value) => expect.soft(value, `${kind}: ${body}`);
    for (const pattern of Object.values(UNFIT)) check(`${subject} ${body}`.match(pattern)?.[0]).toBeUndefined();
    // Only a working has cells that span its table, or steps in bold.
    check(/colspan|font-weight:600">/.test(html)).toBe(false);
    check(body).toMatch(/^Dear .* Yours faithfully, Example [\w ]+ Questions: [^:]+@\S+$/);
    if (GRAVE.includes(kind))
      check(body).toMatch(subject.includes('AGCS') ? /What follows for you.*\(section \d\)/ : /What follows for you/);
    if (HAVE_WORKING[kind]) check(String(attached(letter, 'text/html'))).toMatch(HAVE_WORKING[kind]);
    if (!ASKS.test(body)) continue;
    const [, iban, reference] = body.match(/IBAN: ([A-Z\d ]+?) BIC.* Payment reference: (RF\w+)/) ?? [];
    check(reference).toMatch(/fund-|liability/.test(kind) ? /^RF\d\dF/ : /^RF\d\dM/);
    const code = attached(letter, 'image/png');
    if (/^call-|shortfall|liability|grace|positions/.test(kind) || /Please pay in \d/.test(body)) {
      const named = kind === 'liability-share' ? `\n${reference} D1` : reference;
      check(readQr(code).replace(/EUR[\d.]+/, 'EUR')).toContain(`${iban.replaceAll(' ', '')}\nEUR\n\n${named}`);
    }
    if (kind.startsWith('call-')) check(String(attached(letter, 'text/html'))).toContain(reference);
  }
});

test('a letter that was held brings the working of its own day', async () => {
  const letter = (await story('ibex-held-notice-goes-later')).find(({ kind }) => kind === 'order-deactivated');
  expect(flat(letter.text)).toContain('This notice dates from 2026-10-01');
  // 1% of 87,600 MWh at 100 EUR.
  expect(String(attached(letter, 'text/csv'))).toMatch(/Behind our letter: 1 bilateral order deactivated.*,87600/);
});
