import { type Content, type Html, html } from '../../shared/reports/html/html.ts';

export type Buttons = string | Readonly<Record<string, string>>;

/** With several buttons, the one that is pressed is sent as `action`. */
export function buttonsOf(buttons: Buttons): Content {
  if (typeof buttons === 'string') return html`<button>${buttons}</button>`;
  return Object.entries(buttons).map(
    ([action, label]) => html`<button name="action" value="${action}">${label}</button>`,
  );
}

/**
 * Enter in a field presses a form's first button, and outside a dialog this one sends nothing. A disabled one is not
 * enough: from a date field, Chromium goes on to the next.
 */
export const NOT_BY_ENTER = html`<input type="submit" formmethod="dialog" hidden>`;

export const query = (button: string, ...fields: Content[]): Html => html`<form>${fields}${buttonsOf(button)}</form>`;

export const hidden = (values: Readonly<Record<string, string>>): Content =>
  Object.entries(values).map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`);

interface Field {
  readonly type?: 'text' | 'date' | 'datetime-local' | 'search' | 'file';
  readonly value?: string;
  readonly isOptional?: boolean;
}

export const field = (label: string, name: string, { type = 'text', value = '', isOptional }: Field = {}): Html =>
  html`<label>${label}<input type="${type}" name="${name}"${value && html` value="${value}"`}${!isOptional && html` required`}></label>`;

const options = (values: readonly string[], chosen?: string): Content =>
  values.map(
    (value) => html`<option value="${value}"${value === chosen && html` selected`}>${value || '(none)'}</option>`,
  );

export const choice = (label: string, name: string, values: readonly string[], chosen?: string): Html =>
  html`<label>${label}<select name="${name}">${options(values, chosen)}</select></label>`;
