import type { Market } from '../../shared/clearing/market.ts';
import type { Moment } from '../../shared/core/time.ts';
import type { Fate } from '../../shared/desk/lives/letters.ts';
import { type Content, type Html, html } from '../../shared/reports/html/html.ts';
import { tag, timeIn } from '../pages/pieces.ts';

export interface Step {
  readonly when: Moment;
  readonly title: Content;
  readonly text: Content;
  /** Set where a person did it. */
  readonly by?: string;
}

/** What has happened to something, earliest first. */
export const history = (market: Market, steps: readonly Step[]): Html =>
  html`<ol class="history">${steps.map(
    ({ when, title, text, by }) =>
      html`<li${by && html` class="decided"`}><b>${title}</b><small>${timeIn(market, when)}${by && ` · ${by}`}</small><p>${text}</p></li>`,
  )}</ol>`;

export const fateTag = ({ state }: Fate): Html =>
  ({
    sent: tag('sent', 'ok'),
    'in a folder': tag('only written to a folder', 'warn'),
    waiting: tag('not sent yet', 'warn'),
    undelivered: tag('undelivered', 'bad'),
  })[state];
