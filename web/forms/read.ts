import { isDay } from '../../shared/core/day.ts';
import { FieldError, type FieldFault, fieldError } from '../../shared/core/errors.ts';
import { money } from '../../shared/core/money.ts';
import { stage } from '../../shared/jobs/operations/upload.ts';
import type { Buttons } from '../pages/forms.ts';
import type { Request } from '../site.ts';
import { type Field, pairOf, type Values } from './field.ts';
import { printed, readFigure } from './figure.ts';
import type { Phrases, Voice } from './phrases.ts';

/** What was sent, as it was typed. An operator's file is staged, so that it need not be chosen again. */
export async function typedIn(c: Request): Promise<Values> {
  const typed: Record<string, string> = {};
  for (const [name, value] of Object.entries(await c.req.parseBody())) {
    if (typeof value === 'string') {
      if (value.trim()) typed[name.replace(/Held$/, '')] ??= value.trim();
    } else if (value instanceof File && value.name && c.var.person.isOperator) {
      typed[name] = await stage(c.var.site.store, new Uint8Array(await value.arrayBuffer()));
      typed[`${name}Name`] = value.name;
    }
  }
  return typed;
}

function readDay(name: string, typed: string, say: Phrases): string {
  const [, day, month = '', year] = (say.isDayFirst && /^(\d\d?)[./](\d\d?)[./](\d{4})(?:\sг\.)?$/.exec(typed)) || [];
  const read = day ? `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}` : typed;
  if (!isDay(read)) throw fieldError(name, say.needsDay);
  return read;
}

function clean(field: Field, typed: string, say: Phrases): string {
  const { name, kind, choices } = field;
  if (choices && !choices.some((choice) => pairOf(choice)[0] === typed)) throw fieldError(name, say.needsChoice);
  if (kind === 'amount' || kind === 'number') return readFigure(field, typed, say);
  if (kind === 'day') return readDay(name, typed, say);
  if (kind === 'time' && !isDay(typed.slice(0, 10))) throw fieldError(name, say.needsTime);
  if (kind === 'long' && typed.length > 2000) throw fieldError(name, say.tooLong);
  return kind === 'lines' ? typed.replaceAll('\r\n', '\n') : typed;
}

function askFor({ label, kind, choices }: Field, say: Phrases): string {
  if (!label) return say.notWhole;
  if (choices) return say.needsChoice;
  return kind === 'tick' ? say.needsTick : kind === 'file' ? say.needsFile : say.needsText;
}

/** The clean values, with the pressed button as `action`. It throws all that is wrong at once. */
export function readFields(fields: readonly Field[], buttons: Buttons, typed: Values, say: Phrases): Values {
  const named = new Map(typeof buttons === 'string' ? [] : Object.entries(buttons));
  const action = named.size > 0 ? typed.action : undefined;
  const values: Record<string, string | undefined> = { action };
  const faults: FieldFault[] =
    named.size > 0 && !named.has(action ?? '') ? [{ field: 'action', message: say.needsButton }] : [];
  for (const field of fields) {
    const { name, kind, choices, only, isOptional } = field;
    const text = typed[name];
    const refuse = (message: string) => faults.push({ field: name, message });
    if (only && only !== action) {
      const button = named.get(only) ?? only;
      if (text && text !== field.value) refuse(say.otherButton(button));
    } else if (text === undefined) {
      if (choices && field.value && !isOptional) values[name] = field.value;
      else if (!isOptional) refuse(askFor(field, say));
    } else {
      try {
        values[name] = clean(field, text, say);
        if (kind === 'file') values[`${name}Name`] = typed[`${name}Name`];
      } catch (error) {
        if (!(error instanceof FieldError)) throw error;
        faults.push(...error.faults);
      }
    }
  }
  if (faults.length > 0) throw new FieldError(faults);
  return values;
}

/** The answers as they were understood, for the user to check. */
export function answersOf(
  fields: readonly Field[],
  values: Values,
  { say, zone }: Voice,
): (readonly [string, string])[] {
  return fields.flatMap(({ name, label, kind, choices, unit }) => {
    const value = values[kind === 'file' ? `${name}Name` : name];
    if (!label || value === undefined) return [];
    const figure = kind === 'amount' ? printed(money(value), say) : kind === 'number' ? printed(value, say) : undefined;
    const time = kind === 'time' && /^.{10}T\d\d:\d\d$/.test(value) ? `${value.replace('T', ' ')} ${zone}` : undefined;
    const chosen = choices?.map(pairOf).find(([one]) => one === value)?.[1];
    return [
      [
        label,
        chosen ?? time ?? (figure ? `${figure} ${unit ?? ''}`.trim() : kind === 'tick' ? say.yes : value),
      ] as const,
    ];
  });
}
