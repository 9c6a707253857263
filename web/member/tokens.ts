import { Hono } from 'hono';
import { heading, paragraph } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { describeToken, issueToken, listTokens, revokeToken, type Token } from '../../shared/jobs/access/grants.ts';
import { html } from '../../shared/reports/html/html.ts';
import { costly } from '../access/limits.ts';
import { form, hidden, posted } from '../pages/forms.ts';
import { type Piece, show } from '../pages/page.ts';
import type { Env, Request } from '../site.ts';
import { homeOf, pageOf } from './days.ts';

async function ownTokens({ var: { site, membership } }: Request): Promise<Token[]> {
  return (await listTokens(site.store)).filter(({ subject, only, revokedAt }) => {
    const scope = only ?? ('member' in subject ? subject : undefined);
    return !revokedAt && scope?.market === membership.market.name && scope.member === membership.member;
  });
}

/** The part of Settings that is about tokens. */
export async function tokenSection(c: Request): Promise<Piece> {
  const home = homeOf(c.var.membership);
  const tokens = (await ownTokens(c)).map(describeToken);
  return [
    heading('Tokens for your own systems'),
    paragraph('A token reads your figures through the API until it is revoked, or until whoever made it loses access.'),
    tokens.map(({ id, issuedAt, issuedBy }) =>
      form(
        `${home}/tokens/revoke`,
        'Revoke',
        hidden({ id }),
        html`<span>${id}, made on ${issuedAt.slice(0, 10)} by ${issuedBy}</span>`,
      ),
    ),
    form(`${home}/tokens`, 'Make a token'),
  ];
}

export const tokens = new Hono<Env>()
  .post('/tokens', costly, async (c) => {
    const { site, person, market, membership } = c.var;
    const { secret } = await issueToken(site.store, person.subject, person.by, {
      market: market.name,
      member: membership.member,
    });
    return show(
      c,
      pageOf(c, 'Your new token'),
      paragraph('Copy it now: only its hash is kept, so it cannot be shown again.', 'alert'),
      html`<pre>curl -H "Authorization: Bearer ${secret}" ${site.origin}/api/v1${homeOf(membership)}</pre>`,
    );
  })
  .post('/tokens/revoke', async (c) => {
    const { id = '' } = await posted(c);
    if (!(await ownTokens(c)).some((token) => token.id === id)) throw new UsageError('That is not a token of yours.');
    await revokeToken(c.var.site.store, id, c.var.person.by);
    return c.redirect(`${homeOf(c.var.membership)}/settings`, 303);
  });
