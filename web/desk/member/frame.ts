import type { OpenMarket } from '../../../shared/desk/stored-runs.ts';
import { directoryOf } from '../../../shared/jobs/access/directory.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { refuse } from '../../access/identify.ts';
import { readingsOf } from '../../access/path-step.ts';
import { openMarket } from '../../open-market.ts';
import { type Piece, pathOf, show } from '../../pages/page.ts';
import type { Request } from '../../site.ts';
import { deskPage } from '../frame.ts';
import { link, memberPath } from '../links.ts';
import { standingOf } from './standing.ts';

const TABS = [
  ['Standing', ''],
  ['Calls', '/calls'],
  ['Movements', '/movements'],
  ['Letters', '/letters'],
] as const;

/** The member that the path names. One that has been absorbed keeps its page, since old calls and letters name it. */
export async function openMember(c: Request) {
  const { site, market } = c.var;
  const source: OpenMarket = await openMarket(site.store, market);
  const directory = await directoryOf(site.store, market);
  const member = readingsOf(c.req.param('member') ?? '').find((id) => directory.rowOf(id));
  const row = member === undefined ? undefined : directory.rowOf(member);
  if (member === undefined || !row) throw refuse(404, 'There is no such member.');
  const isCurrent = directory.names.has(member);
  const home = memberPath(market, member);
  const tabs = TABS.map(([label, path]) => {
    const isHere = path ? c.req.routePath.includes(`:member${path}`) : c.req.routePath.endsWith(':member');
    return html`<a href="${home + path}"${isHere && html` aria-current="page"`}>${label}</a>`;
  });
  const frame = {
    ...deskPage(c, row.name),
    lead: isCurrent ? `Member ${member}` : `${member}, not a member today`,
    aside: isCurrent && link(pathOf('markets', market.name, 'members', member), 'See what the member sees'),
  };
  return {
    ...{ source, member, row, accounts: directory.accountsOf(member), standing: await standingOf(source, member) },
    show: (...content: Piece[]) => show(c, frame, html`<nav class="tabs" aria-label="Member">${tabs}</nav>`, content),
  };
}

export type OpenMember = Awaited<ReturnType<typeof openMember>>;
