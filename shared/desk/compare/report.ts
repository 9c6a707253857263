import { someOf } from '../../clearing/findings.ts';
import { distinct } from '../../core/collections.ts';
import { formatDays } from '../../core/day.ts';
import {
  type Block,
  count,
  fields,
  heading,
  list,
  numeral,
  numeric,
  paragraph,
  type Table,
  table,
} from '../../core/document.ts';
import { decimal, formatMoney, money } from '../../core/money.ts';
import { titled } from '../answers/common.ts';
import { type ComparedDay, type Comparison, type Difference, isClean } from './compare.ts';

const MOST_LISTED = 500;
const MOST_WORKINGS = 20;
const MOST_DOUBTS = 20;

const sizeOf = ({ difference }: Difference) => decimal(difference).abs();

export const largestFirst = (all: readonly Difference[]): Difference[] =>
  all.toSorted((a, b) => sizeOf(b).comparedTo(sizeOf(a)));

const sourceOf = ({ run, filesRevision }: ComparedDay): string =>
  run === null ? `Files, revision ${filesRevision}` : `Run ${run}`;

const totalOf = ({ days }: Comparison, what: 'figures' | 'tolerated'): number =>
  days.reduce((total, day) => total + day[what], 0);

function verdictOf(comparison: Comparison): Block {
  const { agrees, days, differences, notCompared, tolerance } = comparison;
  const figures = count(totalOf(comparison, 'figures'), 'figure');
  const how =
    totalOf(comparison, 'tolerated') > 0 ? `within ${formatMoney(tolerance, days[0]?.currency)}` : 'to the cent';
  if (agrees) return paragraph(`The two sides agree ${how}, in ${figures} over ${count(days.length, 'day')}.`, 'good');
  const doubted = days.filter(({ doubts }) => doubts.length > 0).length;
  const sentences = [
    differences.length > 0
      ? `${numeral(differences.length)} of ${figures} ${differences.length === 1 ? 'differs' : 'differ'}.`
      : 'No figure differs, but the comparison is not whole.',
    doubted > 0 &&
      `On ${count(doubted, 'day')} Ballast's data is missing or under review, so its figures may be wrong.`,
    notCompared.length > 0 && `Not compared, since Ballast has not come to them: ${formatDays(notCompared)}.`,
  ];
  return paragraph(sentences.filter(Boolean).join(' '), 'alert');
}

/** The verdict, and what it rests on. */
export function summaryBlocks(comparison: Comparison): Block[] {
  const { days, differences, file, tolerance, hasCollateral, warnings } = comparison;
  const [largest] = largestFirst(differences);
  const tolerated = `Up to ${formatMoney(tolerance, days[0]?.currency)}: ${count(totalOf(comparison, 'tolerated'), 'figure')}`;
  const doubts = distinct(days.flatMap((day) => day.doubts));
  const lines: (false | undefined | [string, string])[] = [
    ['Days', formatDays(days.map(({ date }) => date))],
    ["The house's file", file],
    [
      'Compared',
      hasCollateral
        ? 'Requirement, and collateral where the file gives it'
        : 'Requirement only: the file gives no collateral',
    ],
    decimal(tolerance).gt(0) && ['Differences passed over', tolerated],
    largest && [
      'Largest difference',
      `${formatMoney(sizeOf(largest), largest.currency)}, ${largest.account} on ${largest.date}`,
    ],
    days.length > 1 && [
      'Last days in a row that agree',
      `${days.length - 1 - days.findLastIndex((day) => !isClean(day))}`,
    ],
  ];
  return [
    verdictOf(comparison),
    fields(...lines.flatMap((line) => (line ? [line] : []))),
    ...titled('What is missing or under review:', [
      ...doubts.slice(0, MOST_DOUBTS),
      ...(doubts.length > MOST_DOUBTS ? [`And ${numeral(doubts.length - MOST_DOUBTS)} more.`] : []),
    ]),
    ...titled('In reading the file:', warnings),
  ];
}

export function dayBlocks({ days }: Comparison): Block[] {
  const unit = distinct(days.map(({ currency }) => currency)).join(', then ');
  const rows = days.map((day) => [
    ...[day.date, day.theirs, day.ours, money(decimal(day.ours).minus(day.theirs))],
    [day.differences > 0 && count(day.differences, 'difference'), day.doubts.length > 0 && 'In doubt']
      .filter(Boolean)
      .join('. ') || 'Agrees',
    sourceOf(day),
  ]);
  const chart: Block = {
    ...{ kind: 'chart', title: 'Total requirement', unit, labels: days.map(({ date }) => date) },
    series: [
      { name: 'Ballast', style: 'line', points: days.map(({ ours }) => Number(ours)) },
      { name: 'The house', style: 'dots', points: days.map(({ theirs }) => Number(theirs)) },
    ],
  };
  return [
    heading(`Total requirement by day, in ${unit}`),
    table(
      ['Day', numeric('The house'), numeric('Ballast'), numeric('Ballast less house'), 'Result', "Ballast's source"],
      rows,
    ),
    ...(days.length > 1 ? [chart] : []),
  ];
}

const FIELDS = { required: 'Requirement', collateral: 'Collateral' } as const;

const remarkOn = ({ theirs, ours }: Difference): string =>
  theirs === null ? ": not in the house's file" : ours === null ? ': not known to Ballast' : '';

export const differenceTable = (differences: readonly Difference[]): Table =>
  table(
    ['Day', 'Holder', 'Figure', numeric('The house'), numeric('Ballast'), numeric('Ballast less house')],
    differences.map((one) => [
      one.date,
      one.account,
      FIELDS[one.field] + remarkOn(one),
      one.theirs ?? '',
      one.ours ?? '',
      one.difference,
    ]),
  );

function differenceBlocks({ differences }: Comparison): Block[] {
  if (differences.length === 0) return [];
  const all = largestFirst(differences);
  const rest = all.slice(MOST_LISTED);
  const explained = all.filter(({ working }) => working.length > 0).slice(0, MOST_WORKINGS);
  const lines = explained.map(({ date, account, field, working, currency }) => {
    const parts = working.map(({ label, amount }) => `${label}: ${formatMoney(amount, currency)}`);
    return `${FIELDS[field]} of ${account} on ${date}. ${parts.join('; ')}.`;
  });
  const others = `${count(rest.length, 'smaller difference is', 'smaller differences are')} not listed here, of ${someOf(distinct(rest.map(({ account }) => account)))}. The JSON, and the CSV on the desk, have them all.`;
  return [
    heading('Differences, the largest first'),
    differenceTable(all.slice(0, MOST_LISTED)),
    ...(rest.length > 0 ? [paragraph(others)] : []),
    ...(lines.length > 0
      ? [
          heading(
            `What Ballast's figures are made of${all.length > MOST_WORKINGS ? `, for the largest ${MOST_WORKINGS}` : ''}`,
          ),
          list(lines),
        ]
      : []),
  ];
}

export const comparisonBlocks = (comparison: Comparison): Block[] => [
  ...summaryBlocks(comparison),
  ...dayBlocks(comparison),
  ...differenceBlocks(comparison),
];

const LINE = '_'.repeat(110);

/** The report that ends a parallel run. The head of risk signs under the verdict, and the detail follows. */
export async function signablePdf(comparison: Comparison): Promise<Buffer> {
  const { blocksPdf } = await import('../../reports/pdf/document.ts');
  const { agrees, title, days, sha256 } = comparison;
  const statement = agrees
    ? "I have read this report. On the days above, Ballast's figures agree with the house's own."
    : "I have read this report. On the days above, Ballast's figures are not shown to agree with the house's own. My remarks say what follows from that.";
  return blocksPdf({
    ...{ title: 'Parallel run', from: title, date: days.at(-1)?.date ?? '' },
    blocks: [
      ...summaryBlocks(comparison),
      heading('Sign-off'),
      paragraph(`The house's file has the SHA-256 ${sha256}.`, 'quiet'),
      paragraph(statement),
      ...['Remarks', 'Name and role', 'Date', 'Signature'].flatMap((label) => [
        paragraph(label, 'quiet'),
        paragraph(LINE),
      ]),
      ...dayBlocks(comparison),
      ...differenceBlocks(comparison),
    ],
  });
}
