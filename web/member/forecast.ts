import { Hono } from 'hono';
import { daysOfNote } from '../../shared/desk/answers/forecast.ts';
import { memberForecast, type Outlooks } from '../../shared/desk/forecast.ts';
import { onPool } from '../../shared/ledger/letters/call-lead.ts';
import { html } from '../../shared/reports/html/html.ts';
import { ENGLISH_CATALOGUE, textIn } from '../../shared/wording/catalogues.ts';
import {
  asDay,
  asList,
  asMoney,
  heading,
  list,
  paragraph,
  say,
  sentences,
  type Text,
} from '../../shared/wording/draft.ts';
import { costly } from '../access/limits.ts';
import { type Piece, show } from '../pages/page.ts';
import type { Env, Request } from '../site.ts';
import { ownDay } from './days.ts';
import { COVER_COLUMNS, holderColumns } from './figures.ts';
import { cautions, pageOf, worded } from './frame.ts';
import { ownShare } from './share.ts';
import { amounts, sheet } from './sheet.ts';

const FORECAST_DAYS = 14;

/** What a market takes for data that has yet to come. One that the catalogue does not know says it in its own words. */
export function assumedAt({ var: { market } }: Request, page: 'forecast' | 'what-if'): Text {
  const name = [`page-${page}-${market.name}`, `page-forecast-${market.name}`].find((one) =>
    textIn(ENGLISH_CATALOGUE, one),
  );
  return name ? { say: name } : asList(market.desk.outlook.assumptions, ' ');
}

function verdicts(c: Request, { requirements, through }: Outlooks): Piece {
  const short = requirements.flatMap(({ account, days }) => {
    const day = days.find(({ shortfallAfterReleases }) => shortfallAfterReleases !== '0.00');
    if (!day) return [];
    const facts = {
      onAccount: onPool({ account }),
      day: asDay(day.date),
      amount: asMoney(day.shortfallAfterReleases, day.currency),
    };
    return paragraph(
      sentences(
        say('page-forecast-short', facts),
        day.shortfall !== day.shortfallAfterReleases && say('page-after-releases'),
      ),
      'alert',
    );
  });
  return worded(c, ...(short.length > 0 ? short : [paragraph(say('page-forecast-covered', { day: asDay(through) }))]));
}

/** The page has the days on which a figure moves, and the CSV has them all. */
function comingDays(c: Request, { requirements, currency }: Outlooks): Piece {
  const table = (daysOf: typeof daysOfNote) => {
    const rows = requirements.flatMap((one) =>
      daysOf(one).map((day) => ({ ...day, member: one.member, account: one.account })),
    );
    return sheet(c, rows, [
      ...holderColumns(rows),
      { name: 'From', title: say('page-from'), kind: 'day', cell: ({ date }) => date },
      ...COVER_COLUMNS,
      amounts("Short at today's margin", say('page-short-at-todays'), 'shortfallAtTodaysMargin'),
      {
        ...{ name: 'What changes', title: say('page-what-changes'), kind: 'prose' },
        cell: ({ causes }) => causes.join('; '),
        shown: ({ causes }) => (causes.length > 0 ? html`<span lang="en">${causes.join('; ')}</span>` : ''),
      },
      {
        ...{ name: 'Basis', title: say('page-basis') },
        cell: ({ basis }) => basis,
        shown: ({ basis }) => say(basis === 'known' ? 'page-known' : 'page-assumed'),
      },
      {
        name: 'Currency',
        title: rows.some((row) => row.currency !== currency) && say('page-currency'),
        cell: (row) => row.currency,
      },
      amounts(
        'Short after releases',
        rows.some((row) => row.shortfall !== row.shortfallAfterReleases) ? say('page-short-after-releases') : undefined,
        'shortfallAfterReleases',
      ),
    ]);
  };
  return { ...table(daysOfNote), table: table(({ days }) => days).table };
}

function withdrawable(c: Request, { requirements, through }: Outlooks): Piece {
  const rows = requirements.flatMap(({ member, account, withdrawable: free }) =>
    free
      ? {
          member,
          account,
          today: free.today.total,
          todayCash: free.today.cash,
          safe: free.throughout.total,
          safeCash: free.throughout.cash,
        }
      : [],
  );
  if (rows.length === 0) return worded(c, paragraph(say('page-nothing-withdrawable')));
  return sheet(c, rows, [
    ...holderColumns(rows),
    amounts('Today', say('page-today'), 'today'),
    amounts('In cash', say('page-in-cash'), 'todayCash'),
    amounts(`Safe through ${through}`, say('page-safe-through', { day: asDay(through) }), 'safe'),
    amounts('Safe in cash', say('page-in-cash'), 'safeCash'),
  ]);
}

export const forecast = new Hono<Env>().get('/forecast', costly, async (c) => {
  const day = await ownDay(c);
  const answer = await memberForecast(await ownShare(c), FORECAST_DAYS);
  return show(
    c,
    pageOf(c, say('page-forecast-title', { day: asDay(answer.through) })),
    cautions(c, day),
    verdicts(c, answer),
    worded(c, paragraph(sentences(say('page-amounts-in', { currency: answer.currency }), say('page-each-line')))),
    comingDays(c, answer),
    worded(c, heading(say('page-withdrawable'))),
    withdrawable(c, answer),
    worded(
      c,
      heading(say('page-assumptions')),
      list([assumedAt(c, 'forecast'), say('page-assume-files'), say('page-assume-safe')]),
    ),
  );
});
