import { type Content, html } from '../../shared/reports/html/html.ts';
import { hidden } from '../pages/forms.ts';
import type { Phrases, Voice } from './phrases.ts';

/** What a form holds, by field. An empty field is undefined. */
export type Values = Readonly<Record<string, string | undefined>>;

export type Choice = string | readonly [value: string, label: string];

export interface Field {
  /** Not `action`, `token`, `once`, `back` or `change`, which every form uses. */
  readonly name: string;
  /** Without one it is hidden: it says what the form is about. */
  readonly label?: string;
  /**
   * An `amount` is money and a `number` any other figure: both come out as plain decimals. A `time` is
   * `YYYY-MM-DDTHH:MM` in the market's zone. A `tick` is `true` or empty. A `file` is staged: its value is its hash,
   * and its name is under `NAMEName`.
   */
  readonly kind?: 'text' | 'long' | 'lines' | 'amount' | 'number' | 'day' | 'time' | 'tick' | 'file';
  readonly hint?: string;
  readonly choices?: readonly Choice[];
  /** What it starts with. */
  readonly value?: string;
  readonly isOptional?: boolean;
  /** An amount or a number that may be below zero. */
  readonly isSigned?: boolean;
  /** The currency of an amount, or the unit of a number. It may be typed after the figure. */
  readonly unit?: string;
  /** The one button that uses it. Filled in for another, it suggests that the wrong button was pressed. */
  readonly only?: string;
  /** An earlier answer has raised it, so the form is shown again until it has been seen. */
  readonly isFurther?: boolean;
}

export const reasonField = (label = 'Reason', hint?: string): Field => ({ name: 'reason', label, hint, kind: 'long' });

export const pairOf = (choice: Choice): readonly [string, string] =>
  typeof choice === 'string' ? [choice, choice] : choice;

const TYPES: Partial<Record<NonNullable<Field['kind']>, string>> = {
  day: 'date',
  time: 'datetime-local',
  file: 'file',
};

function control(field: Field, value: string, isWrong: boolean, say: Phrases): Content {
  const { name, kind = 'text', choices, isOptional, only, isSigned } = field;
  const isNeeded = !isOptional && !only && !(kind === 'file' && value);
  const shared = html`name="${name}"${isNeeded && html` required`}${isWrong && html` aria-invalid="true"`}`;
  if (choices) {
    const options = choices
      .map(pairOf)
      .map(([one, label]) => html`<option value="${one}"${one === value && html` selected`}>${label}</option>`);
    const hasBlank = isOptional || (!field.value && choices.length !== 1);
    return html`<select ${shared}>${hasBlank && html`<option value="">${isOptional ? say.none : say.choose}</option>`}${options}</select>`;
  }
  if (kind === 'lines')
    return html`<textarea ${shared} rows="5">${value.split(/\r?\n/).map((line, index) => [index > 0 && html`&#10;`, line])}</textarea>`;
  if (kind === 'tick') return html`<input type="checkbox" ${shared} value="true"${value === 'true' && html` checked`}>`;
  const isFigure = (kind === 'amount' || kind === 'number') && !isSigned;
  return html`<input type="${TYPES[kind] ?? 'text'}" ${shared}${kind !== 'file' && value && html` value="${value}"`}${isFigure && html` inputmode="decimal" class="figure"`}${kind === 'long' && html` maxlength="2000"`}>`;
}

/** The hint and the error are inside the label, so that they are read out with it. */
export function drawField(field: Field, values: Values, { say, zone }: Voice, error?: string): Content {
  const { name, label, kind = 'text', hint, unit, isOptional } = field;
  const value = values[name] ?? '';
  if (label === undefined) return value && hidden({ [name]: value });
  const held = kind === 'file' && value ? (values[`${name}Name`] ?? '') : undefined;
  const aside = [unit, kind === 'time' && zone, isOptional && kind !== 'tick' && say.optional]
    .filter(Boolean)
    .join(', ');
  const [title, input] = [
    html`<span>${label}${aside && ` (${aside})`}</span>`,
    control(field, value, Boolean(error), say),
  ];
  const notes = [hint, held !== undefined && say.fileKept(held)].map(
    (text) => text && html`<span class="hint">${text}</span>`,
  );
  const said = [title, notes, error && html`<span class="error">${error}</span>`];
  if (kind === 'tick') return html`<label class="check">${input}${said}</label>`;
  const width = kind === 'long' ? html` class="long"` : kind === 'lines' && html` class="whole"`;
  return html`<label${width}>${said}${input}</label>${held !== undefined && hidden({ [`${name}Held`]: value, [`${name}Name`]: held })}`;
}
