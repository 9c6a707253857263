import { Hono } from 'hono';
import { UsageError } from '../../shared/core/errors.ts';
import { endToken, makeToken } from '../../shared/jobs/access/changes.ts';
import { listTokens, type Token } from '../../shared/jobs/access/grants.ts';
import { isSameMember, rightsUnder } from '../../shared/jobs/access/warrants.ts';
import { html } from '../../shared/reports/html/html.ts';
import { asDay, heading, paragraph, say } from '../../shared/wording/draft.ts';
import type { Place } from '../forms/definition.ts';
import type { Piece } from '../pages/page.ts';
import type { Env, Request } from '../site.ts';
import { homeOf } from './days.ts';
import { memberForm } from './form.ts';
import { worded } from './frame.ts';

const idOf = ({ membership }: Place) => ({ market: membership.market.name, member: membership.member });
const settingsOf = ({ membership }: Place): string => `${homeOf(membership)}/settings`;

/** Those made here. The token behind a sign-in is the clearing house's to end, so nobody can lock themselves out. */
async function ownTokens(place: Place): Promise<Token[]> {
  const all = await listTokens(place.site.store);
  const made = all.filter(({ only, revokedAt }) => !revokedAt && isSameMember(only, idOf(place)));
  const rights = await Promise.all(made.map((token) => rightsUnder(place.site, token)));
  return made.filter((_, index) => rights[index]);
}

const makeForm = memberForm({
  ...{ path: 'tokens', fields: [], isUndoable: true, next: settingsOf },
  title: ({ voice }) => voice.text(say('page-token-make')),
  act: (place) => ({
    request: ['make a token', idOf(place)],
    perform: ({ store }) => makeToken({ ...place.site, store }, place.person.warrant, idOf(place)),
  }),
  done: (_, __, { voice }) => voice.text(say('page-token-new')),
  reveal: ({ site, membership, voice }, secret) => [
    voice.blocks([paragraph(say('page-token-copy'), 'alert')]),
    html`<pre>curl -H "Authorization: Bearer ${secret}" ${site.origin}/api/v1${homeOf(membership)}</pre>`,
  ],
});

const revokeForm = memberForm({
  ...{ path: 'tokens/revoke', fields: [{ name: 'id' }], next: settingsOf },
  title: ({ voice }) => voice.text(say('page-token-revoke')),
  async act(place, { id = '' }) {
    if (!(await ownTokens(place)).some((token) => token.id === id))
      throw new UsageError(place.voice.text(say('page-not-your-token')));
    return { request: ['revoke a token', id], perform: ({ store, by }) => endToken(store, id, by) };
  },
  about: ({ voice }, { id = '' }) => voice.blocks([paragraph(say('page-token-stops', { id }))]),
  done: ({ id = '' }, _, { voice }) => voice.text(say('page-token-revoked', { id })),
});

/** The part of Settings that is about tokens. */
export async function tokenSection(c: Request): Promise<Piece> {
  const listed = (await ownTokens(c.var)).map(({ id, issuedAt, issuedBy: by }) => {
    const made = c.var.voice.text(say('page-token-made', { id, day: asDay(issuedAt.slice(0, 10)), by }));
    return revokeForm.draw(c, { id }, { lead: html`<span>${made}</span>` });
  });
  return [
    worded(c, heading(say('page-tokens')), paragraph(say('page-tokens-lead'))),
    await Promise.all(listed),
    await makeForm.draw(c),
  ];
}

export const tokens = new Hono<Env>().route('/', makeForm.routes).route('/', revokeForm.routes);
