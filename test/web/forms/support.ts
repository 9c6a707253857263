import { randomUUID } from 'node:crypto';
import { siteOf } from '../support.ts';

const unescaped = (markup) => markup.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

/** What a page says, without its markup. */
export const textOf = (markup) =>
  unescaped(
    (/<main>(.*)<\/main>/s.exec(markup)?.[1] ?? markup)
      .replace(/<\/?(span|wbr|strong)[^>]*>/g, '')
      .replace(/<\/a>(?=[:,.])/g, '')
      .replace(/<[^>]+>/g, ' '),
  ).replace(/\s+/g, ' ');

/** The first form of a page that goes to such a path, with what a browser would send of it as it stands. */
export function formOn(markup, path = '') {
  const forms = [...markup.matchAll(/<form method="post" action="([^"]+)".*?<\/form>/gs)];
  const [form, action] = forms.find(([, to]) => to !== '/logout' && to.includes(path)) ?? [];
  if (!form) throw new Error(`No form goes to ${path} on a page that says: ${textOf(markup)}`);
  const inputs = form.matchAll(/<input type="(?!submit|checkbox)[^"]+" name="([^"]+)"[^>]*? value="([^"]*)"/g);
  const selects = form.matchAll(/<select name="([^"]+)"(?:(?!<\/select>).)*?<option value="([^"]*)" selected/gs);
  const fields = [...inputs, ...selects].map(([, name, value]) => [unescaped(name), unescaped(value)]);
  return { action: unescaped(action), fields: Object.fromEntries(fields) };
}

function bodyOf(fields) {
  if (!Object.values(fields).some((value) => value instanceof File)) return fields;
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  return body;
}

/** A signed-in person who uses pages as a browser does. */
export function browsing(client) {
  async function pageOf(response) {
    const location = response.headers.get('Location') ?? undefined;
    const markup = await (location ? client.text(location) : response.text());
    /** Sends one of its forms, with some fields filled in. It can be sent again, as from an old tab. */
    async function send(filled = {}, path) {
      const { action, fields } = formOn(markup, path);
      return pageOf(await client.post(action, bodyOf({ ...fields, ...filled })));
    }
    return { status: response.status, location, markup, text: textOf(markup), send, confirm: () => send() };
  }
  return {
    ...client,
    open: async (path) => pageOf(await client.get(path)),
    /** Sends a form as if it had just been drawn and filled in. */
    ask: async (path, fields, once = randomUUID()) =>
      pageOf(await client.post(`${path}?ask=1`, bodyOf({ ...fields, once }))),
  };
}

export const operatorAt = async (desk, name = 'Ada', more = {}) =>
  browsing(await siteOf(desk, more).signIn({ operator: name }));

export const fileOf = (dataset, name, content) => ({ dataset, file: new File([content], name) });
