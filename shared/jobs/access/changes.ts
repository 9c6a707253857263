import { UserError } from '../../core/errors.ts';
import { utcInstant } from '../../core/time.ts';
import type { Store } from '../../storage/ports.ts';
import { type AccessEntry, noteAccess } from './access-log.ts';
import { type Derived, issueLink, issueToken, listTokens, revokeToken } from './grants.ts';
import { changeRecord, type Warrant } from './people.ts';
import type { Registered } from './register.ts';
import { type MemberId, memberName, nameOf, personIn, type Subject } from './subject.ts';
import { type Gate, isSameMember, memberIn, warrantFor } from './warrants.ts';

// Every change of access goes through here, and so into the audit trail.

export const placeOf = (id: MemberId | undefined): string => (id ? `the pages of ${memberName(id)}` : 'the risk desk');

const note = (store: Store, warrant: Warrant, by: string, outcome: AccessEntry['outcome'], summary: string) =>
  noteAccess(store, { ...memberIn(warrant), by, outcome, person: nameOf(warrant.subject), summary });

const opened = (warrant: Warrant): string =>
  `${nameOf(warrant.subject)} may open ${memberIn(warrant) ? "that member's pages" : 'the risk desk'}`;

/** From the desk. The person then signs in with the provider, or with a link. */
export async function giveAccess(gate: Gate, subject: Subject, by: string): Promise<void> {
  const { store } = gate;
  const warrant = await warrantFor(gate, subject);
  await note(store, warrant, by, 'given', opened(warrant));
  await changeRecord(store, personIn(subject), ({ given }) => ({
    given: [
      ...given.filter((one) => !isSameMember(memberIn(one), memberIn(warrant))),
      { ...warrant, at: utcInstant(store.clock.now()), by },
    ],
  }));
}

/** From the command line: a token, and a link that ends with it. */
export async function giveToken(gate: Gate, subject: Subject, by: string, origin: string) {
  const { store } = gate;
  const warrant = await warrantFor(gate, subject);
  const { id, secret } = await issueToken(store, warrant, by);
  await note(store, warrant, by, 'given', `${opened(warrant)}, with a link and token ${id}`);
  return { id, token: secret, link: `${origin}/login/${await issueLink(store, { ...warrant, token: id })}` };
}

export async function makeLink(store: Store, warrant: Derived, by: string, origin: string): Promise<string> {
  await note(store, warrant, by, 'link-made', `A sign-in link for ${nameOf(warrant.subject)}`);
  return `${origin}/login/${await issueLink(store, warrant)}`;
}

/** A token for a member's own systems. It ends with its maker's access. */
export async function makeToken(gate: Gate, maker: Derived, only: MemberId): Promise<string> {
  const by = nameOf(maker.subject);
  const warrant = await warrantFor(gate, maker.subject, only);
  // If the maker's access was ended a moment ago, this warrant would be of the next term.
  if ((await warrantFor(gate, maker.subject)).term !== (maker.term ?? 0)) throw new UserError('Your access has ended.');
  const { id, secret } = await issueToken(gate.store, { ...warrant, token: maker.token }, by);
  await note(gate.store, warrant, by, 'token-made', `Token ${id} reads the figures of ${memberName(only)}`);
  return secret;
}

/** With the tokens that were made under it. */
export async function endToken(store: Store, id: string, by: string): Promise<void> {
  const all = await listTokens(store);
  if (!all.some((token) => token.id === id)) throw new UserError(`There is no token ${id}.`);
  for (const token of all.filter((one) => !one.revokedAt && (one.id === id || one.token === id))) {
    await revokeToken(store, token.id, by);
    await note(store, token, by, 'token-revoked', `Token ${token.id} of ${nameOf(token.subject)}`);
  }
}

/** One write ends all of a person's links, sessions and tokens. The tokens are then marked, for their list. */
export async function endAccess(
  store: Store,
  { person, name, entitlements }: Registered,
  by: string,
  reason?: string,
): Promise<void> {
  const ended = { at: utcInstant(store.clock.now()), by, name };
  await changeRecord(store, person, ({ endings }) => ({ given: [], endings: endings + 1, ended }));
  const tokens = (await listTokens(store)).filter((one) => !one.revokedAt && personIn(one.subject) === person);
  const summary = `${name} has no access any more: all links, sessions and tokens have ended`;
  await noteAccess(store, {
    ...entitlements[0]?.member,
    by,
    outcome: 'ended',
    person: name,
    summary: reason ? `${summary}. Reason: ${reason}` : summary,
  });
  for (const { id } of tokens) await revokeToken(store, id, by);
}

/** `member` is the person's firm, if there is only one. */
export async function noteSignIn(store: Store, subject: Subject, way: string, member?: MemberId): Promise<void> {
  await note(store, { subject, only: member }, nameOf(subject), 'signed-in', `${nameOf(subject)} signed in ${way}`);
  await changeRecord(store, personIn(subject), () => ({ signedInAt: utcInstant(store.clock.now()) }));
}
