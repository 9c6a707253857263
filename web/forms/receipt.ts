import type { MiddlewareHandler } from 'hono';
import { count } from '../../shared/core/document.ts';
import { confirmedBy } from '../../shared/jobs/operations/confirm.ts';
import { html } from '../../shared/reports/html/html.ts';
import { pathOf } from '../pages/page.ts';
import type { Env } from '../site.ts';

/** A page of this site, without the receipt that it may have carried. Undefined for any other address. */
export function ownAddress(address: string | undefined, origin: string): string | undefined {
  const url = address && URL.canParse(address, origin) ? new URL(address, origin) : undefined;
  if (url?.origin !== new URL(origin).origin || url.pathname.startsWith('//')) return undefined;
  url.searchParams.delete('done');
  return url.pathname + url.search;
}

export const withDone = (address: string, key: string): string =>
  `${address}${address.includes('?') ? '&' : '?'}done=${key}`;

/** Any page that a form returns to says what was done, to the person who did it. */
export const withReceipt: MiddlewareHandler<Env> = async (c, next) => {
  const { site, person } = c.var;
  const key = c.req.method === 'GET' && c.req.query('done');
  const { receipt, effect } = (key && (await confirmedBy(site.store, key))) || {};
  if (key && effect && receipt?.by === person.by) {
    const letters = effect.letters.filter(({ member }) => member !== null).length;
    const market = effect.changes.find((change) => change.market)?.market;
    const more = person.isOperator && [
      letters > 0 ? ` ${count(letters, 'letter goes to a member', 'letters go to members')}.` : ' No member is mailed.',
      market && html` <a href="${pathOf('desk', market, 'done')}?token=${key}">See what changed</a>`,
    ];
    c.set('receipt', html`<p class="good" role="status"><strong>${receipt.text}</strong>${more}</p>`);
  }
  await next();
};
