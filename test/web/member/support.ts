import { expect } from 'vitest';
import { openDesk } from '../../support/desk.ts';
import { siteOf } from '../support.ts';

/** What a reader sees of a page, on one line. */
export const visible = (markup) =>
  markup
    .replace(/^.*?<main>|<\/main>.*$/gs, '')
    .replace(/<\/?(span|strong|a)\b[^>]*>/g, '')
    .replace(/<[^>]+>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');

/** A member who is signed in to a market that has been run on a date. */
export async function treasurer(files, market, member, date, { from = date, clock } = {}) {
  const desk = await openDesk(files);
  await desk.run(date, { from });
  const site = siteOf({ store: clock ? { ...desk.store, clock } : desk.store });
  const own = await site.signIn({ market, member });
  const home = `/markets/${market}/members/${member}`;
  const address = (path, query) => `${home}${path}${query ? `?${new URLSearchParams(query)}` : ''}`;
  const markup = (path = '', query = undefined) => own.text(address(path, query));
  return {
    ...{ desk, site, own, home, markup },
    read: async (path = '', query = undefined) => visible(await markup(path, query)),
    csv: async (path, number = 1, query = {}) => (await markup(path, { ...query, csv: number })).trim().split('\r\n'),
    /** Sends a page's form. `confirm` then presses the button of the page that answers. */
    async ask(path, fields) {
      const response = await own.post(`${home}${path}?ask=1`, { once: crypto.randomUUID(), ...fields });
      const page = await response.text();
      const kept = [...page.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)].map(([, name, value]) => [
        name,
        value,
      ]);
      async function confirm() {
        const done = await own.post(home + path, Object.fromEntries(kept));
        expect(done.status).toBe(303);
        return visible(await own.text(done.headers.get('Location')));
      }
      return { status: response.status, page, text: visible(page), confirm };
    },
  };
}
