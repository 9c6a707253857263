import { Hono } from 'hono';
import { heading, paragraph } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { endToken, makeToken } from '../../shared/jobs/access/changes.ts';
import { listTokens, type Token } from '../../shared/jobs/access/grants.ts';
import { isSameMember, rightsUnder } from '../../shared/jobs/access/warrants.ts';
import { html } from '../../shared/reports/html/html.ts';
import type { Place } from '../forms/definition.ts';
import { defineForm } from '../forms/form.ts';
import type { Piece } from '../pages/page.ts';
import type { Env, Request } from '../site.ts';
import { homeOf } from './days.ts';

const idOf = ({ membership }: Place) => ({ market: membership.market.name, member: membership.member });
const settingsOf = ({ membership }: Place): string => `${homeOf(membership)}/settings`;

/** Those made here. The token behind a sign-in is the clearing house's to end, so nobody can lock themselves out. */
async function ownTokens(place: Place): Promise<Token[]> {
  const all = await listTokens(place.site.store);
  const made = all.filter(({ only, revokedAt }) => !revokedAt && isSameMember(only, idOf(place)));
  const rights = await Promise.all(made.map((token) => rightsUnder(place.site, token)));
  return made.filter((_, index) => rights[index]);
}

const makeForm = defineForm({
  ...{ under: 'member', path: 'tokens', title: 'Make a token', fields: [], isUndoable: true, next: settingsOf },
  act: (place) => ({
    request: ['make a token', idOf(place)],
    perform: ({ store }) => makeToken({ ...place.site, store }, place.person.warrant, idOf(place)),
  }),
  done: () => 'Your token has been made.',
  reveal: ({ site, membership }, secret) => [
    paragraph('Copy it now. We do not keep it, so it cannot be shown again.', 'alert'),
    html`<pre>curl -H "Authorization: Bearer ${secret}" ${site.origin}/api/v1${homeOf(membership)}</pre>`,
  ],
});

const revokeForm = defineForm({
  ...{ under: 'member', path: 'tokens/revoke', title: 'Revoke the token', fields: [{ name: 'id' }], next: settingsOf },
  async act(place, { id = '' }) {
    if (!(await ownTokens(place)).some((token) => token.id === id))
      throw new UsageError('That is not a token that was made here and still works.');
    return { request: ['revoke a token', id], perform: ({ store, by }) => endToken(store, id, by) };
  },
  about: (_, { id }) => paragraph(`Any system that uses token ${id} stops working at once. You stay signed in.`),
  done: ({ id }) => `Token ${id} is revoked.`,
});

/** The part of Settings that is about tokens. */
export async function tokenSection(c: Request): Promise<Piece> {
  const listed = (await ownTokens(c.var)).map(({ id, issuedAt, issuedBy }) =>
    revokeForm.draw(c, { id }, { lead: html`<span>${id}, made on ${issuedAt.slice(0, 10)} by ${issuedBy}</span>` }),
  );
  return [
    heading('Tokens for your own systems'),
    paragraph('A token reads your figures through the API until it is revoked, or until whoever made it loses access.'),
    await Promise.all(listed),
    await makeForm.draw(c),
  ];
}

export const tokens = new Hono<Env>().route('/', makeForm.routes).route('/', revokeForm.routes);
