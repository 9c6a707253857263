import { onDeposit } from '../../clearing/cover/holdings.ts';
import { members } from '../../clearing/datasets.ts';
import type { Placeholder } from '../../clearing/guarantees/forms.ts';
import { rosterOn } from '../../clearing/members/roster.ts';
import { itemsOf } from '../../clearing/payments/cash.ts';
import { houseOn } from '../../clearing/payments/house.ts';
import { referenceFor } from '../../clearing/payments/references.ts';
import type { Day } from '../../core/day.ts';
import { UsageError } from '../../core/errors.ts';
import { grouped, money, sum } from '../../core/money.ts';
import { localTime } from '../../core/time.ts';
import { readCatalog } from '../../jobs/ingest/catalog.ts';
import { loadOutline } from '../../jobs/run/load-facts.ts';
import { latestLedger } from '../lives/result.ts';
import type { OpenMarket } from '../stored-runs.ts';
import { suppliedForms } from './supplied.ts';

export interface FormRequest {
  readonly form: string;
  readonly member: string;
  readonly account?: string;
  readonly guarantee?: string;
  readonly amount?: string;
  /** The day of expiry of a new guarantee, or the new one of an extension. */
  readonly until?: Day;
}

export const DOCX_TYPE = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';

/** To be filled in by hand. */
const BLANK = '……………………';

/** What a member can name in a form: only its own accounts and guarantees. */
export async function particularsOf({ store, market, book }: OpenMarket, member: string) {
  const { facts } = await loadOutline(store.blobs, market, await readCatalog(store, market.name));
  const today = book.latest?.today ?? localTime(store.clock.now(), market.timeZone).day;
  const roster = rosterOn(facts, today);
  const row = roster.members.get(member) ?? facts.all(members).find((one) => one.member === member);
  if (!row) throw new UsageError(`${market.title} has no member ${member}.`);
  const others = [...roster.unopened.values(), ...roster.closed.values()].map(({ holder }) => holder);
  const accounts = [...roster.accounts, ...others].flatMap((one) => (one.member === member ? one.account : []));
  const letters = onDeposit(itemsOf(facts), today).filter(
    (item) => item.kind === 'guarantee' && (item.account ? accounts.includes(item.account) : item.member === member),
  );
  return {
    today,
    name: row.name,
    house: houseOn(facts, today),
    accounts: market.payments?.perMember ? [] : accounts,
    letters,
  };
}

async function valuesFor(source: OpenMarket, request: FormRequest): Promise<Record<Placeholder, string | undefined>> {
  const { member, guarantee, until } = request;
  const { today, name, house, accounts, letters } = await particularsOf(source, member);
  if (request.account && !accounts.includes(request.account))
    throw new UsageError(`${member} has no account ${request.account}.`);
  const parts = letters.filter(({ id }) => id === guarantee);
  const [letter] = parts;
  if (guarantee && !letter) throw new UsageError(`No guarantee ${guarantee} is held for ${member}.`);
  if (request.form === 'extension' && until && until <= (letter?.expires_on ?? ''))
    throw new UsageError(`${guarantee} runs until ${letter?.expires_on} already. Give a later day.`);
  const candidates = letter ? parts.map((part) => part.account) : accounts;
  const account = request.account ?? (candidates.length === 1 ? candidates[0] : undefined);
  const holder = source.market.payments?.perMember ? member : account;
  const amount = request.amount ?? (letter && sum(parts.map((part) => part.amount ?? 0)));
  // While a change of the house's account is under review, forms name the old one, as letters do.
  const { reviews, trusted } = await latestLedger(source);
  const iban = reviews.some(({ kind }) => kind === 'bank-account') ? trusted?.account?.iban : house?.iban;
  return {
    ...{ date: today, house: house?.name ?? source.market.title, iban, member, member_name: name, account },
    payment_reference: holder && referenceFor(source.market.name, { purpose: 'margin', id: holder }),
    ...{ guarantee, issuer: letter?.issuer, amount: amount && grouped(money(amount)) },
    currency: String(letter?.currency ?? 'EUR'),
    ...{ expires_on: letter ? letter.expires_on : until, new_expires_on: until },
  };
}

/** One of the house's forms with all that is known of a member filled in. */
export async function filledForm(source: OpenMarket, request: FormRequest): Promise<Buffer> {
  const supplied = await suppliedForms(source.store, source.market);
  const template = [...supplied.values()].find(({ form }) => form === request.form);
  if (!template) {
    const others = supplied.size > 0 ? ` There are ${[...supplied.keys()].join(', ')}.` : '';
    throw new UsageError(`${source.market.title} has no form "${request.form}".${others}`);
  }
  const values = Object.entries(await valuesFor(source, request)).map(([name, value]) => [name, value ?? BLANK]);
  const { filledDocx } = await import('./docx.ts');
  return filledDocx(Buffer.from(template.document, 'base64'), Object.fromEntries(values));
}
