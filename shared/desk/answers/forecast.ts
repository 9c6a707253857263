import { type Block, numeric, paragraph, table } from '../../core/document.ts';
import type { Forecast, Outlooks } from '../forecast.ts';
import { holderColumns, runHeading, titled } from './common.ts';

type Outlook = Forecast['requirements'][number];

export const forecastBlocks = (answer: Forecast): Block[] => [
  ...runHeading(answer, `forecast through ${answer.through} (${answer.currency})`),
  ...outlookBlocks(answer),
];

/** They say nothing of anyone who is not in `requirements`. */
function outlookBlocks(answer: Outlooks): Block[] {
  const { requirements, through, currency, assumptions } = answer;
  const { titles, cells } = holderColumns(requirements);
  const rowsOf = (outlook: Outlook): string[][] =>
    daysOfNote(outlook).map((day, index) => [
      ...cells(outlook).map((cell) => (index === 0 ? cell : '')),
      `${day.date}${day.basis === 'assumed' ? '*' : ''}`,
      ...[day.required, day.collateral, day.shortfall, day.shortfallAtTodaysMargin],
      [...(day.currency === currency ? [] : [`In ${day.currency}`]), ...day.causes].join('; '),
    ]);
  const free = requirements.flatMap(({ withdrawable, ...outlook }) =>
    withdrawable
      ? [
          [
            ...cells(outlook),
            ...[withdrawable.today, withdrawable.throughout].flatMap(({ total, cash }) => [total, cash]),
          ],
        ]
      : [],
  );
  return [
    table(
      [...titles, 'From', ...['Required', 'Held', 'Shortfall', "Short at today's margin"].map(numeric), 'What changes'],
      requirements.flatMap(rowsOf),
    ),
    paragraph(`Each line holds until the next. ${unknownDays(answer)}`.trim()),
    paragraph('» The most that can be withdrawn'),
    free.length > 0
      ? table([...titles, ...['Today', 'In cash', `Safe through ${through}`, 'In cash'].map(numeric)], free)
      : paragraph('Nothing, while data is missing or in doubt.'),
    ...titled('» Assumptions', assumptions),
  ];
}

/** The first day, and each on which a figure moves. */
export function daysOfNote({ days }: Outlook): Outlook['days'] {
  const figures = (day?: Outlook['days'][number]) =>
    [day?.required, day?.collateral, day?.shortfall, day?.shortfallAtTodaysMargin].join();
  return days.filter((day, index) => figures(day) !== figures(days[index - 1]));
}

function unknownDays({ requirements }: Outlooks): string {
  const [first] = requirements.flatMap(({ days }) => days.find(({ basis }) => basis === 'assumed')?.date ?? []).sort();
  return first ? `* From ${first} the data is not in yet, and the figures rest on the assumptions below.` : '';
}
