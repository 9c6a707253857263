import { type Holder, overlap } from '../../shared/clearing/members/holder.ts';
import type { DayRange } from '../../shared/core/day.ts';
import { paragraph } from '../../shared/core/document.ts';
import { movementsTable } from '../../shared/desk/answers/movements.ts';
import { movementsOf } from '../../shared/desk/movements.ts';
import { findRun, type OpenMarket } from '../../shared/desk/stored-runs.ts';
import type { Piece } from '../pages/page.ts';
import { drawn, paged } from '../pages/pieces.ts';
import type { Request } from '../site.ts';
import { deskPath, link } from './links.ts';

/** What one holder, or all of a member's, has moved. Latest first. */
export async function movementList(c: Request, source: OpenMarket, holder: Holder, days: DayRange): Promise<Piece> {
  const all = await movementsOf(source, await findRun(source, {}), days);
  const moved = all.filter((one) => overlap(one, holder)).reverse();
  if (moved.length === 0) return paragraph('Nothing has moved in this time.');
  const { shown, pager } = paged(c, moved, 'moved');
  const rows = movementsTable(shown).rows.map((cells, index) => {
    const { file = '', line = 1 } = shown[index] ?? {};
    return [
      ...cells.slice(0, -1),
      link(deskPath(source.market, 'file', { name: file, line: `${line}` }), cells.at(-1)),
    ];
  });
  const sheet = movementsTable(moved);
  const columns = sheet.columns.map((column) => ({ ...column, prose: column.title === 'Source' }));
  return [drawn(sheet, rows, columns), pager];
}
