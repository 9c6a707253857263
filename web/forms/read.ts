import { isDay } from '../../shared/core/day.ts';
import { FieldError, type FieldFault, fieldError } from '../../shared/core/errors.ts';
import { formatMoney, grouped } from '../../shared/core/money.ts';
import { stage } from '../../shared/jobs/operations/upload.ts';
import type { Buttons } from '../pages/forms.ts';
import type { Request } from '../site.ts';
import { type Field, pairOf, type Values } from './field.ts';
import { readFigure } from './figure.ts';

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

function clean(field: Field, typed: string): string {
  const { name, kind, choices } = field;
  if (choices && !choices.some((choice) => pairOf(choice)[0] === typed))
    throw fieldError(name, 'Choose one from the list.');
  if (kind === 'amount' || kind === 'number') return readFigure(field, typed);
  if (kind === 'day' && !isDay(typed)) throw fieldError(name, 'Give a day, such as 2026-10-31.');
  if (kind === 'time' && !isDay(typed.slice(0, 10)))
    throw fieldError(name, 'Give a day and a time, such as 2026-10-31 11:00.');
  if (kind === 'long' && typed.length > 2000) throw fieldError(name, 'Write no more than 2,000 characters.');
  return kind === 'lines' ? typed.replaceAll('\r\n', '\n') : typed;
}

/** The clean values, with the pressed button as `action`. It throws all that is wrong at once. */
export function readFields(fields: readonly Field[], buttons: Buttons, typed: Values): Values {
  const named = new Map(typeof buttons === 'string' ? [] : Object.entries(buttons));
  const action = named.size > 0 ? typed.action : undefined;
  const values: Record<string, string | undefined> = { action };
  const faults: FieldFault[] =
    named.size > 0 && !named.has(action ?? '') ? [{ field: 'action', message: 'Press one of the buttons.' }] : [];
  for (const field of fields) {
    const { name, kind, label, choices, only, isOptional } = field;
    const text = typed[name];
    const refuse = (message: string) => faults.push({ field: name, message });
    if (only && only !== action) {
      const button = named.get(only) ?? only;
      if (text && text !== field.value)
        refuse(`You gave this, which only ${button} uses. Press ${button}, or take it out.`);
    } else if (text === undefined) {
      if (choices && field.value && !isOptional) values[name] = field.value;
      else if (!isOptional)
        refuse(
          !label
            ? 'This form is not whole. Open its page again.'
            : kind === 'tick'
              ? 'Tick this to go on.'
              : choices || kind === 'file'
                ? 'Choose one.'
                : 'Fill this in.',
        );
    } else {
      try {
        values[name] = clean(field, text);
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
export function answersOf(fields: readonly Field[], values: Values, zone: string): (readonly [string, string])[] {
  return fields.flatMap(({ name, label, kind, choices, unit }) => {
    const value = values[kind === 'file' ? `${name}Name` : name];
    if (!label || value === undefined) return [];
    const figure = kind === 'amount' ? formatMoney(value) : kind === 'number' ? grouped(value) : undefined;
    const time = kind === 'time' && /^.{10}T\d\d:\d\d$/.test(value) ? `${value.replace('T', ' ')} ${zone}` : undefined;
    const chosen = choices?.map(pairOf).find(([one]) => one === value)?.[1];
    return [
      [label, chosen ?? time ?? (figure ? `${figure} ${unit ?? ''}`.trim() : kind === 'tick' ? 'Yes' : value)] as const,
    ];
  });
}
