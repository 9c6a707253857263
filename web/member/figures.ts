import type { Standing } from '../../shared/clearing/day-result.ts';
import { shortMoment } from '../../shared/clearing/notices/summary.ts';
import { html } from '../../shared/reports/html/html.ts';
import {
  asDay,
  asMoney,
  asTime,
  fields,
  heading,
  type PlainMessage,
  say,
  sentences,
  type Text,
} from '../../shared/wording/draft.ts';
import type { Piece } from '../pages/page.ts';
import type { Request } from '../site.ts';
import { homeOf, type OwnDay } from './days.ts';
import { worded } from './frame.ts';
import { amounts, type SheetColumn, sheet } from './sheet.ts';
import { coverOf } from './watches.ts';

type Holder = Pick<Standing, 'member' | 'account'>;

/** The first columns of a table of holders: no account where a market works per member. */
export const holderColumns = (rows: readonly Holder[]): SheetColumn<Holder>[] =>
  rows.some(({ account }) => account !== null)
    ? [
        { name: 'Member', cell: ({ member }) => member },
        { name: 'Account', title: say('label-account'), cell: ({ account }) => account },
      ]
    : [{ name: 'Member', cell: ({ member }) => member }];

export const COVER_COLUMNS = [
  amounts('Required', say('label-required'), 'required'),
  amounts('Held', say('page-held'), 'collateral'),
  amounts('Shortfall', say('label-shortfall'), 'shortfall'),
];

const KINDS: Readonly<Record<string, PlainMessage>> = {
  cash: 'page-kind-cash',
  guarantee: 'page-kind-guarantee',
  'pledged-cash': 'page-kind-pledged-cash',
  security: 'page-kind-security',
  gas: 'page-kind-gas',
};

export function kindName(kind: string): Text {
  const known = KINDS[kind];
  return known ? say(known) : kind;
}

/** One day's requirements, and what is held against them. */
export function figures(c: Request, day: OwnDay): Piece {
  const { text } = c.var.voice;
  const { date, currency, requirements, affairs: { bilateral = [], fundShares = [] } = {} } = day;
  const statement = `${homeOf(c.var.membership)}/days/${date}/statement`;
  const holdings = coverOf(day).flatMap(({ account, member, pool, holdings: own }) =>
    own.map((holding) => ({ ...holding, account, member, pool })),
  );
  return [
    worded(c, heading(say('page-figures', { day: asDay(date), currency }))),
    sheet<Standing>(c, requirements, [
      ...holderColumns(requirements),
      ...COVER_COLUMNS,
      {
        name: 'Due',
        title: say('label-deadline'),
        cell: ({ due }) => shortMoment(due),
        shown: ({ due }) => (due ? asTime(due) : ''),
      },
    ]),
    html`<p><a href="${statement}.html">${text(say('page-statement'))}</a> (<a href="${statement}.csv">CSV</a>)</p>`,
    holdings.length > 0 && [
      worded(c, heading(say('page-holdings'))),
      sheet(c, holdings, [
        { name: 'Item', title: say('page-item'), cell: ({ id }) => id },
        {
          name: 'For',
          title: say('label-account'),
          cell: ({ account, member }) => account ?? member,
          shown: ({ account, pool }) => sentences(account ?? '', pool && say('pool-bilateral')),
        },
        { name: 'Kind', title: say('page-kind'), cell: ({ kind }) => kind, shown: ({ kind }) => kindName(kind) },
        amounts('Face', say('page-face'), 'face'),
        amounts('Counts for', say('page-counts-for'), 'value'),
        { name: 'Last day', title: say('lapse-last-day'), kind: 'day', cell: ({ lastDay }) => lastDay },
        { name: 'Pool', cell: ({ pool }) => pool ?? 'margin' },
      ]),
    ],
    bilateral.length > 0 && [
      worded(c, heading(say('page-bilateral'))),
      sheet(c, bilateral, [
        ...holderColumns(bilateral),
        amounts('Held', say('page-held'), 'collateral'),
        amounts('Blocked', say('page-bilateral-blocked'), 'blocked'),
        amounts('Free', say('label-left-free'), 'free'),
        amounts('Shortfall', say('label-shortfall'), 'shortfall'),
      ]),
    ],
    fundShares.map(({ share, held }) =>
      worded(
        c,
        heading(say('page-fund')),
        fields([say('page-fund-share'), asMoney(share)], ...(held ? [[say('page-held'), asMoney(held)] as const] : [])),
      ),
    ),
  ];
}
