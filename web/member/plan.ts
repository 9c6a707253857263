import { holderOf } from '../../shared/clearing/members/holder.ts';
import type { Layer } from '../../shared/clearing/scenarios/amend.ts';
import type { TrialRules } from '../../shared/clearing/scenarios/trial-rules.ts';
import { addDays, type Day } from '../../shared/core/day.ts';
import { FieldError, fieldError } from '../../shared/core/errors.ts';
import { sum } from '../../shared/core/money.ts';
import { daysOf, type Plan } from '../../shared/desk/member-what-if.ts';
import type { OpenShare } from '../../shared/desk/open-share.ts';
import { readDrop } from '../../shared/drops/read-drop.ts';
import { fileOf } from '../../shared/jobs/ingest/originals.ts';
import { ENGLISH_CATALOGUE, textIn } from '../../shared/wording/catalogues.ts';
import { asDay, asMoney, say, type Text } from '../../shared/wording/draft.ts';
import type { Field, Values } from '../forms/field.ts';
import { inWords } from '../forms/words.ts';
import type { Request } from '../site.ts';
import type { OwnDay } from './days.ts';

// From the fields of What if to a plan.

const FURTHEST_DAYS = 31;
const MOST_DAYS = 4;

/** The catalogue's words for a column or one of its choices, if it has any. */
function wordsFor(what: 'field' | 'hint' | 'choice', name: string): Text | undefined {
  const message = `page-${what}-${name.replaceAll('_', '-')}`;
  return textIn(ENGLISH_CATALOGUE, message) === undefined ? undefined : { say: message };
}

export function businessFields({ var: { market, voice, membership } }: Request, day: OwnDay): Field[] {
  const { trial, outlook } = market.desk;
  if (!trial) return [];
  const isPerMember = day.requirements.every(({ account }) => account === null);
  const [first] = membership.accounts;
  const asked = trial.asked.map(({ column: name, choices, isOptional }): Field => {
    const { type } = trial.dataset.columns[name] ?? {};
    const hint = wordsFor('hint', name);
    return {
      ...{
        name,
        isOptional,
        label: voice.text(wordsFor('field', name) ?? inWords(name)),
        hint: hint && voice.text(hint),
      },
      ...(choices && {
        choices: choices.map((one) => [one, voice.text(wordsFor('choice', one) ?? one)] as const),
        value: choices[0],
      }),
      ...(type?.kind === 'day' && { kind: 'day' }),
      ...(type?.kind === 'decimal' && {
        ...{ kind: type.unit === 'EUR' ? 'amount' : 'number', unit: type.unit, isSigned: type.min === undefined },
      }),
    };
  });
  const group = {
    name: 'account',
    label: voice.text(say('page-balance-group')),
    choices: membership.accounts,
    value: first,
  };
  const alone: Field = {
    name: 'alone',
    kind: 'tick',
    isOptional: true,
    label: voice.text(say('page-alone')),
    hint: voice.text(say('page-alone-hint')),
  };
  return [...(isPerMember ? [group] : []), ...asked, ...(outlook.standIns ? [alone] : [])];
}

/** Business is meant once any of its figures or days is filled in. */
export const namesBusiness = (fields: readonly Field[], typed: Values): boolean =>
  fields.some(({ name, kind }) => kind && kind !== 'tick' && typed[name]);

/** Rows are read as a file of the market's would be, so that they pass the same checks. */
async function layerOf(c: Request, { dataset }: TrialRules, name: string, content: string): Promise<Layer> {
  const { market, membership, voice } = c.var;
  const { rows, errors } = await readDrop(fileOf(name, content), { market, dataset, foreignZones: 'reject' });
  if (errors.length > 0) throw new FieldError(errors.map(({ column = '', message }) => ({ field: column, message })));
  if (rows.some(({ account }) => !membership.accounts.includes(String(account))))
    throw fieldError('', voice.text(say('page-not-your-account')));
  return { dataset, adds: true, rows: rows.map((row) => ({ ...row, file: 'your rows' })) };
}

async function businessOf(c: Request, share: OpenShare, values: Values, next: Day): Promise<Layer | undefined> {
  const { trial } = c.var.market.desk;
  // The page once took lines of CSV, and links to it may still carry them.
  const { rows = '' } = c.req.query();
  if (trial && rows.trim().includes('\n')) return layerOf(c, trial, 'rows.csv', rows);
  const pairs = (trial?.asked ?? []).flatMap(({ column }) => (values[column] ? [[column, values[column]]] : []));
  if (!trial || pairs.length === 0) return undefined;
  const given: Record<string, string> = Object.fromEntries(pairs);
  const usual = trial.usual(given, await share.before.contextOn(share.inputs, []), next);
  const row = { ...usual, ...given, account: values.account ?? values.holder };
  const layer = await layerOf(c, trial, 'rows.jsonl', `${JSON.stringify(row)}\n`);
  const [counts = next] = layer.rows.map(trial.countsOn);
  const field = trial.asked.find(({ column }) => trial.dataset.columns[column]?.type.kind === 'day')?.column ?? '';
  if (counts < share.day.date) throw fieldError(field, c.var.voice.text(say('page-day-past', { day: asDay(counts) })));
  return layer;
}

/** With the days that show what it does. */
export async function planOf(
  c: Request,
  share: OpenShare,
  values: Values,
  next: Day,
): Promise<{ plan: Plan; days: Day[] }> {
  const { text } = c.var.voice;
  const { requirements, currency } = share.day;
  const holder = requirements.find((row) => holderOf(row) === values.holder);
  if (!holder) throw fieldError('holder', text(say('page-not-your-account')));
  const held = sum(holder.holdings.flatMap(({ kind, value }) => (kind.endsWith('cash') ? value : [])));
  if (held.plus(values.cash ?? 0).lt(0))
    throw fieldError('cash', text(say('page-more-than-cash', { amount: asMoney(held, currency) })));
  const plan: Plan = {
    business: await businessOf(c, share, values, next),
    isAlone: values.alone !== undefined,
    cash: values.cash === undefined ? undefined : { holder, amount: values.cash },
  };
  const [days, furthest] = [daysOf(share, plan, next), addDays(next, FURTHEST_DAYS)];
  if (days.length > MOST_DAYS || days.some((day) => day > furthest))
    throw fieldError('', text(say('page-day-far', { day: asDay(furthest) })));
  return { plan, days };
}
