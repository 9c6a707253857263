import { Hono } from 'hono';
import { sortBy } from '../../shared/core/collections.ts';
import { heading, numeric, paragraph, table } from '../../shared/core/document.ts';
import { type Entitlement, type Registered, readRegister } from '../../shared/jobs/access/register.ts';
import { personIn } from '../../shared/jobs/access/subject.ts';
import { type Content, html } from '../../shared/reports/html/html.ts';
import { refuse } from '../access/identify.ts';
import { field, query } from '../pages/forms.ts';
import { type Piece, show } from '../pages/page.ts';
import { drawn, facts, folded, notice, paged } from '../pages/pieces.ts';
import type { Env, Request, Site } from '../site.ts';
import { ACCESS_PAGE, endForm, giveForm, linkForm, opensValue, registered } from './access-forms.ts';
import { link, memberLink } from './links.ts';
import { deskTime } from './words.ts';

const lastSeen = (c: Request, { signedInAt }: Registered): string => (signedInAt ? deskTime(c, signedInAt) : 'Not yet');
const hasAccess = ({ entitlements, tokens }: Registered): boolean => entitlements.length + tokens.length > 0;
const personLink = ({ person, name }: Registered) => link(`${ACCESS_PAGE}?${new URLSearchParams({ person })}`, name);

const marketOf = ({ markets }: Site, { member }: Entitlement) => markets.find(({ name }) => name === member?.market);

const placeText = (site: Site, one: Entitlement): string =>
  one.member ? `${one.member.member} at ${marketOf(site, one)?.title}` : 'The risk desk';

function placeLink(site: Site, one: Entitlement): Content {
  const market = marketOf(site, one);
  return market && one.member ? memberLink(market, one.member.member, placeText(site, one)) : placeText(site, one);
}

function origin(c: Request, { member, given }: Entitlement): string {
  if (given) return `Given by ${given.by}, ${deskTime(c, given.at)}`;
  return member ? "The address is one of the member's own" : "The address is in the desk's settings";
}

const endedText = (c: Request, { ended }: Registered): string =>
  ended ? `Ended by ${ended.by}, ${deskTime(c, ended.at)}` : 'Its token was revoked, or it left the members file';

function listOf(c: Request, title: string, key: string, people: readonly Registered[]): Piece {
  const { site } = c.var;
  const { shown, pager } = paged(c, people, key);
  const cells = (one: Registered) => [lastSeen(c, one), `${one.tokens.length}`];
  const sheet = table(
    ['Person', 'May open', 'Last signed in', numeric('Tokens')],
    people.map((one) => [one.name, one.entitlements.map((own) => placeText(site, own)).join('; '), ...cells(one)]),
  );
  const rows = shown.map((one) => [
    personLink(one),
    one.entitlements.map((own, index) => [index > 0 && html`<br>`, placeLink(site, own)]),
    ...cells(one),
  ]);
  return [heading(title), people.length > 0 ? [drawn(sheet, rows), pager] : paragraph('Nobody.', 'quiet')];
}

async function everyone(c: Request): Promise<Response> {
  const { site } = c.var;
  const search = c.req.query('q')?.trim() ?? '';
  const textOf = ({ name, entitlements }: Registered) => [name, ...entitlements.map((one) => placeText(site, one))];
  const all = (await readRegister(site, Boolean(site.provider))).filter((one) =>
    textOf(one).some((text) => text.toLowerCase().includes(search.toLowerCase())),
  );
  const isOfDesk = ({ entitlements }: Registered): boolean => entitlements.some(({ member }) => !member);
  const former = sortBy(
    all.filter((one) => !hasAccess(one)),
    ({ ended }) => ended?.at ?? '',
  ).reverse();
  const { shown, pager } = paged(c, former, 'former');
  return show(
    c,
    {
      kicker: 'Risk desk',
      title: 'Access',
      lead: 'Who can sign in. Open a person to make a new link, or to end their access.',
    },
    html`<section class="task"><h2>Give access</h2>${await giveForm.draw(c)}</section>`,
    query('Search', field('Person or member', 'q', { type: 'search', value: search, isOptional: true })),
    listOf(c, 'The risk desk', 'desk', all.filter(isOfDesk)),
    listOf(
      c,
      "Members' people",
      'members',
      all.filter((one) => hasAccess(one) && !isOfDesk(one)),
    ),
    former.length > 0 && [
      heading('No longer'),
      drawn(
        table(
          ['Person', 'Why'],
          former.map((one) => [one.name, endedText(c, one)]),
        ),
        shown.map((one) => [personLink(one), endedText(c, one)]),
      ),
      pager,
    ],
    html`<p>${link('/desk/audit?kind=access', 'Every change of access and every sign-in')}</p>`,
  );
}

async function onePerson(c: Request, person: string): Promise<Response> {
  const { site } = c.var;
  const known = await registered(site, person);
  if (!known) throw refuse(404, 'There is no such person.');
  const isMe = person === personIn(c.var.person.warrant.subject);
  const cards = known.entitlements.map(
    async (one) =>
      html`<section class="task"><h2>${placeLink(site, one)}</h2><p>${origin(c, one)}.</p>${!site.provider && (await linkForm.draw(c, { person, opens: opensValue(one.member) }))}</section>`,
  );
  const trail = `/desk/audit?${new URLSearchParams({ q: known.name })}`;
  return show(
    c,
    { kicker: 'Access', title: known.name },
    !hasAccess(known) && notice('info', `No access now. ${endedText(c, known)}.`),
    facts(['Last signed in', lastSeen(c, known)], ['Tokens that work', `${known.tokens.length || 'None'}`]),
    known.tokens.length > 0 && folded('The ids of the tokens', known.tokens.join(', ')),
    await Promise.all(cards),
    hasAccess(known) &&
      (isMe
        ? paragraph('This is you. Only a colleague can end your access.', 'quiet')
        : folded("End this person's access", await endForm.draw(c, { person }))),
    html`<p>${link(trail, 'This person in the audit trail')} · ${link(ACCESS_PAGE, 'Everyone with access')}</p>`,
  );
}

export const access = new Hono<Env>().get('/access', (c) => {
  const person = c.req.query('person');
  return person ? onePerson(c, person) : everyone(c);
});

for (const form of [giveForm, linkForm, endForm]) access.route('/', form.routes);
