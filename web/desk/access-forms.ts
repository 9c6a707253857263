import { count, paragraph } from '../../shared/core/document.ts';
import { fieldError, UsageError } from '../../shared/core/errors.ts';
import { endAccess, giveAccess, makeLink, placeOf } from '../../shared/jobs/access/changes.ts';
import { directoryOf } from '../../shared/jobs/access/directory.ts';
import { type Registered, readRegister } from '../../shared/jobs/access/register.ts';
import { isAddress, type MemberId, nameOf, personIn, type Subject } from '../../shared/jobs/access/subject.ts';
import { isSameMember, warrantFor } from '../../shared/jobs/access/warrants.ts';
import type { Changed } from '../../shared/jobs/operations/logged-changes.ts';
import { html } from '../../shared/reports/html/html.ts';
import type { Place } from '../forms/definition.ts';
import { type Choice, reasonField } from '../forms/field.ts';
import { defineForm } from '../forms/form.ts';
import type { Site } from '../site.ts';

const DESK = 'desk';
export const ACCESS_PAGE = '/desk/access';

export const registered = async (site: Site, person = ''): Promise<Registered | undefined> =>
  (await readRegister(site, Boolean(site.provider))).find((one) => one.person === person);

/** What a form's `opens` field holds for a member, or for the desk. */
export const opensValue = (id: MemberId | undefined): string => (id ? `${id.market}/${id.member}` : DESK);

async function places({ store, markets }: Site): Promise<Choice[]> {
  const choices: Choice[] = [[DESK, 'The risk desk, with all markets']];
  for (const market of markets)
    for (const [member, name] of (await directoryOf(store, market)).names)
      choices.push([opensValue({ market: market.name, member }), `${name} (${member}), ${market.title}`]);
  return choices;
}

function subjectOf({ provider }: Site, name = '', opens = ''): Subject {
  if (!/^[^\p{C}]{1,200}$/u.test(name)) throw fieldError('name', 'Give a name of up to 200 characters.');
  if (provider && !isAddress(name)) throw fieldError('name', 'Give the e-mail address that the person signs in with.');
  const [market = '', ...member] = opens.split('/');
  return opens === DESK ? { operator: name } : { market, member: member.join('/'), name };
}

const change = (subject: string, what: string, before: string | null, after: string | null): Changed => ({
  ...{ market: '', subject, what, before, after },
});

const shownOnce = (_: Place, link: string | undefined) =>
  link !== undefined && [
    paragraph('Hand this link to the person. It signs in once, within a day, and cannot be shown again.'),
    html`<pre>${link}</pre>`,
  ];

export const giveForm = defineForm({
  ...{ under: 'desk', path: 'access/give', title: 'Give access', reveal: shownOnce },
  fields: async ({ site }) => [
    site.provider
      ? { name: 'name', label: 'E-mail address', hint: 'The one that the person signs in with.' }
      : { name: 'name', label: 'Full name or e-mail address', hint: 'The audit trail will show it.' },
    { name: 'opens', label: 'What the person may open', choices: await places(site) },
  ],
  act({ site }, { name, opens }) {
    const subject = subjectOf(site, name, opens);
    const member = 'member' in subject ? subject : undefined;
    return {
      request: ['give access', subject],
      async foretell() {
        const known = await registered(site, personIn(subject));
        if (known?.entitlements.some((one) => isSameMember(one.member, member)))
          throw fieldError('name', `${known.name} has this access already.`);
        const before = known?.ended ? `ended by ${known.ended.by} on ${known.ended.at.slice(0, 10)}` : null;
        return [change(nameOf(subject), `access to ${placeOf(member)}`, before, 'given')];
      },
      async perform({ store, by }) {
        await giveAccess({ ...site, store }, subject, by);
        return site.provider
          ? undefined
          : makeLink(store, await warrantFor({ ...site, store }, subject), by, site.origin);
      },
    };
  },
  done: ({ name }) => `${name} has access.`,
  next: () => ACCESS_PAGE,
});

/** With a provider, nobody is given a way to sign in under another's name. */
export const linkForm = defineForm({
  ...{ under: 'desk', path: 'access/link', title: 'Make a sign-in link', isUndoable: true, reveal: shownOnce },
  fields: [{ name: 'person' }, { name: 'opens' }],
  async act({ site }, { person, opens }) {
    const known = site.provider ? undefined : await registered(site, person);
    const { given } = known?.entitlements.find(({ member }) => opensValue(member) === opens) ?? {};
    if (!given) throw new UsageError('This person has no such access now, so there can be no link.');
    return {
      request: ['make a link', person, opens],
      perform: ({ store, by }) => makeLink(store, given, by, site.origin),
    };
  },
  done: () => 'A sign-in link has been made.',
});

export const endForm = defineForm({
  ...{ under: 'desk', path: 'access/end', title: 'End this access' },
  fields: [{ name: 'person' }, reasonField()],
  async act({ site, person: me }, { person, reason }) {
    const known = await registered(site, person);
    if (!known || known.entitlements.length + known.tokens.length === 0)
      throw new UsageError('This person has no access now.');
    if (person === personIn(me.warrant.subject))
      throw new UsageError('Ask a colleague to end your own access, so that the desk is never left with nobody.');
    return {
      request: ['end access', person, reason],
      foretell: async () => [
        ...known.entitlements.map(({ member, given }) =>
          change(
            known.name,
            `access to ${placeOf(member)}`,
            given ? `given by ${given.by} on ${given.at.slice(0, 10)}` : 'open',
            'ended',
          ),
        ),
        ...(known.tokens.length > 0
          ? [change(known.name, count(known.tokens.length, 'token'), 'in use', 'ended')]
          : []),
      ],
      async perform({ store, by }) {
        await endAccess(store, known, by, reason);
        return known.name;
      },
    };
  },
  about: () =>
    paragraph('Every link, session and token of this person stops at once. None works again if access is given anew.'),
  done: (_, name) => `${name} has no access any more.`,
  next: () => ACCESS_PAGE,
});
