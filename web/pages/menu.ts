import type { MiddlewareHandler } from 'hono';
import type { ListedMarket } from '../../shared/clearing/scenarios/desk-rules.ts';
import { catalogHead } from '../../shared/jobs/ingest/catalog.ts';
import type { Env } from '../site.ts';

export interface Section {
  readonly label: string;
  /** Under `/desk/MARKET`. */
  readonly path: string;
  /** Left out, every market has it. */
  isIn?(market: ListedMarket): boolean;
}

/** A market's pages, under the headings of its menu. */
export const SECTIONS: Readonly<Record<string, readonly Section[]>> = {
  Risk: [
    { label: 'Overview', path: '' },
    { label: 'Members', path: '/members' },
    { label: 'Calls', path: '/calls' },
    { label: 'Reviews', path: '/reviews' },
    { label: 'Guarantees', path: '/guarantees' },
    {
      label: 'Default fund',
      path: '/fund',
      isIn: ({ datasets }) => datasets.some(({ name }) => name === 'readjustments'),
    },
    { label: 'Joining and leaving', path: '/joining' },
    { label: 'Defaults', path: '/defaults', isIn: ({ datasets }) => datasets.some(({ name }) => name === 'defaults') },
  ],
  Data: [
    { label: 'Add or change', path: '/enter' },
    { label: 'Upload', path: '/upload' },
    { label: 'Files', path: '/files' },
    { label: 'Compare', path: '/compare' },
  ],
  House: [
    { label: 'Close a period', path: '/close' },
    { label: 'Wording', path: '/wording' },
    { label: 'Setting up', path: '/setup' },
  ],
};

/** The desk's pages that belong to no market. */
export const DESK_PAGES: readonly (readonly [label: string, href: string])[] = [
  ['Audit trail', '/desk/audit'],
  ['Access', '/desk/access'],
  ['API', '/api/v1'],
];

/** A market is in use from its first file on. */
export const withMarketsInUse: MiddlewareHandler<Env> = async (c, next) => {
  const { site, person } = c.var;
  if (person.isOperator && !person.isScript) {
    const heads = await Promise.all(site.markets.map(({ name }) => catalogHead(site.store, name)));
    c.set(
      'inUse',
      site.markets.filter((_, index) => heads[index]?.revision),
    );
  }
  await next();
};
