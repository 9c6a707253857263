import type { Exhibit, Market } from '../../shared/clearing/market.ts';
import type { Holder } from '../../shared/clearing/members/holder.ts';
import type { Block } from '../../shared/core/document.ts';
import { type Doubted, doubtMark } from '../../shared/reports/doubt.ts';
import { blocksHtml, indented } from '../../shared/reports/html/blocks.ts';
import { type Content, type Html, html } from '../../shared/reports/html/html.ts';
import { bullets } from '../../shared/reports/html/page.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { folded } from '../pages/pieces.ts';
import { memberLink } from './links.ts';
import { say } from './words.ts';

export interface Known {
  readonly holders: readonly Holder[];
  doubtOf(holder: Holder): Doubted | undefined;
}

/** What a market's own rules have to show, each folded, with links for the members and accounts in its tables. */
export function exhibitsHtml(market: Market, exhibits: readonly Exhibit[], { holders, doubtOf }: Known): Html[] {
  const byColumn = new Map<string, ReadonlyMap<string | null, Holder>>([
    ['Member', new Map(holders.map(({ member }) => [member, { member, account: null }]))],
    ['Account', new Map(holders.map((holder) => [holder.account, holder]))],
  ]);
  function draw(block: Block): Content {
    if (block.kind === 'list') return bullets(block.items.map((item) => say(market, item)));
    if (block.kind === 'paragraph')
      return html`<p${block.tone && html` class="${block.tone}"`}>${say(market, block.text)}</p>`;
    if (block.kind !== 'table') return blocksHtml([block], 3);
    const titles = block.columns.map(({ title }) => title);
    const marked = titles.includes('Account') ? 'Account' : 'Member';
    const cell = (text: string, index: number): Content => {
      const holder = byColumn.get(titles[index] ?? '')?.get(text);
      if (!holder) return text;
      return [memberLink(market, holder.member, text), titles[index] === marked && doubtMark(doubtOf(holder))];
    };
    return dataTable(
      block.columns,
      block.rows.map((row) => indented(row).map(cell)),
    );
  }
  return exhibits.map(({ title, blocks }) => folded(title, blocks.map(draw)));
}
