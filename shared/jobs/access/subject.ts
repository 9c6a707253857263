import { personOf } from '../../core/person.ts';

export const ACCESS = 'access#';

export interface MemberId {
  readonly market: string;
  readonly member: string;
}

/** Whom a token or a session stands for. A member's without a name is shared by all of that member's people. */
export type Subject =
  { readonly operator: string } | (MemberId & { readonly name?: string }) | { readonly email: string };

export const memberName = ({ market, member }: MemberId): string => `member ${member} of ${market}`;

/** As the audit trail has it. */
export function nameOf(subject: Subject): string {
  if ('operator' in subject) return subject.operator;
  if ('email' in subject) return subject.email;
  return subject.name ? `${subject.name} (${memberName(subject)})` : memberName(subject);
}

export const isAddress = (name: string): boolean => /^[^\s@]+@[^\s@]+$/.test(name);

/** The same for all the access of one person. An address is one person everywhere; a name, only within its firm. */
export function personIn(subject: Subject): string {
  if (!('member' in subject)) return personOf(nameOf(subject));
  const name = subject.name && personOf(subject.name);
  return name && isAddress(name) ? name : nameOf({ ...subject, name });
}
