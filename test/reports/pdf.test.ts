import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { fields, heading, list, numeric, paragraph, table } from '../../shared/core/document.ts';
import { blocksPdf } from '../../shared/reports/pdf/document.ts';
import { lacks, pdfText } from '../support/tools.ts';

const rows = Array.from({ length: 70 }, (_, at) => [`Row ${at}`, 'x'.repeat(at === 3 ? 200 : 5), '-1234567.50']);
const series = ['step', 'line', 'bars', 'dots'].map((style) => ({ name: style, style, points: [1, null, 3, -2] }));
const paper = {
  ...{ title: 'Κατάσταση Извлечение', from: 'Shtëpia & Söhne', date: '2026-09-30' },
  blocks: [
    heading('<b>Bold</b> (not) \\ https://example.invalid/a.png'),
    paragraph('One\nfinal line', 'alert'),
    fields(['Label', 'Value']),
    list([]),
    { kind: 'chart', title: 'Margin', unit: 'EUR', labels: ['Mon', 'Tue', 'Wed', 'Thu'], series },
    table(['Name', 'Text', numeric('Amount')], rows),
  ],
};

test('a paper gives the same bytes again, whatever was made before it', async () => {
  // These accented letters are drawn from the plain ones of the title.
  await blocksPdf({ ...paper, title: 'Ϊ́ ή Й ѝ ё Ќ ﬁ', blocks: [] });
  const later = await blocksPdf(paper);
  const script = `import { blocksPdf } from './shared/reports/pdf/document.ts';
    process.stdout.write(await blocksPdf(${JSON.stringify(paper)}));`;
  expect(later.equals(execFileSync(process.execPath, ['--input-type=module', '-e', script]))).toBe(true);
});

test.skipIf(lacks('pdftotext'))('text stays text in each script, and no figure is broken or off the page', async () => {
  const text = pdfText(await blocksPdf(paper));
  for (const part of [paper.title, paper.from, paper.blocks[0].text, 'One final line', 'Margin (EUR)', 'Thu'])
    expect(text).toContain(part);
  expect(text.match(/-1,234,567\.50/g)).toHaveLength(70);
  expect(text.match(/Amount/g).length).toBeGreaterThan(1);
});
