import { describe, expect, test } from 'vitest';
import { summaryNotice } from '../../shared/clearing/notices/summary.ts';
import { working } from '../../shared/core/document.ts';
import { figure } from '../../shared/core/explanation.ts';
import { callNotice } from '../../shared/ledger/letters/call-notice.ts';
import { letterHtml } from '../../shared/mail/letter-html.ts';
import { wordLetter } from '../../shared/mail/word-letter.ts';
import { ENGLISH } from '../../shared/wording/voice.ts';
import { holding, reportOf, requirement, wordsOf } from './reports.ts';

const GMAIL_CLIPS_AT = 102_000;

const mail = (notice, to = 'operator') =>
  letterHtml(
    wordLetter(ENGLISH, {
      subject: '',
      ...notice,
      to,
      closing: [],
      reference: 'REF-1',
      from: 'Power',
      date: '2026-10-01T17:00:00+03:00',
    }),
  );

function callMail() {
  const row = requirement('ALFA', 'A1', '1000', [holding('C1', '100')], { cashRequired: '400' });
  const [call] = reportOf([row]).result.calls;
  return mail(callNotice({ news: 'opened', call, untold: [], requirement: row, addendum: [] }), {
    member: 'ALFA',
    name: 'Alfa Ltd',
    addresses: [],
  });
}

describe('the HTML mail', () => {
  test('sets the amount, the cash and the deadline of a call large', () => {
    const large = [...callMail().matchAll(/<b style="font-size:17px.*?<\/b>/g)].map(([part]) => wordsOf(part));
    expect(large).toEqual(['900.00 EUR', '300.00 EUR', '2026-10-02 11:00 (UTC+03:00)']);
    expect(wordsOf(callMail())).toMatch(/Dear Alfa Ltd,.*Your requirement is 1,000.00 EUR.*Reference REF-1/);
  });

  test('uses nothing that mail clients strip or fetch', () => {
    expect(callMail()).not.toMatch(/<(script|svg|img|link|details|input)|class=|var\(|url\(/);
  });

  test('gives a short working whole, and says when it leaves steps out', () => {
    const parts = (length) => Array.from({ length }, (_, n) => figure(`Day ${n}`, n, 'EUR'));
    const steps = (length) => ({
      blocks: [
        working(figure('Shortfall', 1, 'EUR', { parts: [figure('Margin', 1, 'EUR', { parts: parts(length) })] })),
      ],
    });
    expect(mail(steps(5))).toContain('Day 4');
    expect(mail(steps(5))).not.toContain('These are the main steps');
    expect(mail(steps(500))).not.toContain('Day 4');
    expect(mail(steps(500))).toContain('These are the main steps');
  });

  test('keeps the summary of a large market below the size at which Gmail clips', () => {
    const rows = Array.from({ length: 300 }, (_, n) => requirement(`MEMBER${n}`, `ACCOUNT-${n}`, '12345678.90', []));
    expect(Buffer.byteLength(mail(summaryNotice(reportOf(rows).result)))).toBeLessThan(GMAIL_CLIPS_AT);
  });
});
