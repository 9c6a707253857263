import { SECTIONS } from '../pages/menu.ts';
import { type Links, type Page, pathOf } from '../pages/page.ts';
import type { Request } from '../site.ts';

/** The frame of a page of one market. */
export function deskPage({ var: { market } }: Request, title: string): Page {
  const home = pathOf('desk', market.name);
  const groups = Object.entries(SECTIONS).map(([heading, sections]): [string, Links] => [
    heading,
    sections.filter(({ isIn }) => isIn?.(market) ?? true).map(({ label, path }) => [label, home + path]),
  ]);
  return { kicker: market.title, title, groups: groups.filter(([, links]) => links.length > 0) };
}
