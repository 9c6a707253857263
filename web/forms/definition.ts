import type { Block } from '../../shared/core/document.ts';
import type { Act } from '../../shared/jobs/operations/confirm.ts';
import { type Content, type Html, html } from '../../shared/reports/html/html.ts';
import { type Buttons, buttonsOf, hidden, NOT_BY_ENTER } from '../pages/forms.ts';
import { type Piece, pathOf } from '../pages/page.ts';
import type { Env } from '../site.ts';
import { drawField, type Field, type Values } from './field.ts';
import { ENGLISH, type Phrases } from './phrases.ts';
import { zoneName } from './words.ts';

/** Who is asking, and in which market or for which member. */
export type Place = Env['Variables'];

/** A constant, or what follows from the place and the form's values. */
type Given<T> = T | ((place: Place, values: Values) => T | Promise<T>);

export interface Definition<Outcome> {
  /** Its path is under `/desk`, `/desk/MARKET`, or a member's home. */
  readonly under: 'desk' | 'market' | 'member';
  /** Such as `call` or `enter/:dataset`. A step with a colon is one of the values. */
  readonly path: string;
  /** The act, as the button that confirms it names it: `Cancel the call`. */
  readonly title: Given<string>;
  /** They are asked for with the values as they were typed. */
  readonly fields: Given<readonly Field[]>;
  /** The title, if left out. Of several, the one that is pressed is the value `action`. */
  readonly buttons?: Given<Buttons>;
  /** It reads, and changes nothing: it may be called more than once. It refuses with `fieldError` or a `UsageError`. */
  act(place: Place, values: Values): Act<Outcome> | Promise<Act<Outcome>>;
  /** A sentence for the page that the user returns to. */
  done(values: Values, outcome: Outcome, place: Place): string;
  /** What it says above the fields that are `isFurther`. */
  readonly furtherQuestions?: string;
  /** Even a script is shown the effect first. */
  readonly isNeverAtOnce?: boolean;
  /** What else the user should know before confirming. */
  about?(place: Place, values: Values): Piece | Promise<Piece>;
  /** For a member, who is not shown the operator's effect. `place` has the store as the act would leave it. */
  preview?(place: Place, values: Values, outcome: Outcome): Block[] | Promise<Block[]>;
  readonly phrases?: Given<Phrases>;
  /** It can be undone, so it is confirmed only where it would mail a member or alter something that is there. */
  readonly isUndoable?: boolean;
  /** Where the user goes afterwards, if not back. */
  next?(place: Place, values: Values): string | undefined;
  /** For an outcome with a secret, which is not stored: it is shown once, in place of going back. */
  reveal?(place: Place, outcome: Outcome): Piece;
}

export const resolve = async <T extends string | object>(given: Given<T>, place: Place, values: Values): Promise<T> =>
  typeof given === 'function' ? given(place, values) : given;

export function homeOf(under: Definition<unknown>['under'], { market, membership }: Place): string {
  if (under === 'member') return pathOf('markets', market.name, 'members', membership.member);
  return under === 'market' ? pathOf('desk', market.name) : '/desk';
}

/** A definition as it stands for some values. */
export async function shapeOf<Outcome>(definition: Definition<Outcome>, place: Place, values: Values) {
  const title = await resolve(definition.title, place, values);
  const steps = definition.path.split('/').map((step) => (step.startsWith(':') ? (values[step.slice(1)] ?? '') : step));
  return {
    title,
    fields: await resolve(definition.fields, place, values),
    buttons: await resolve(definition.buttons ?? title, place, values),
    path: homeOf(definition.under, place) + pathOf(...steps),
    say: await resolve(definition.phrases ?? ENGLISH, place, values),
    zone: zoneName(definition.under === 'desk' ? undefined : place.market.timeZone),
  };
}

export type Shape = Awaited<ReturnType<typeof shapeOf>>;

export interface Layout {
  /** What stands before the fields. */
  readonly lead?: Content;
  /** One field under another, as more than three are anyway. */
  readonly isStacked?: boolean;
}

/** What was typed, with the values of the fields that earlier answers have raised. */
export const withDefaults = ({ fields }: Shape, typed: Values): Values => ({
  ...typed,
  ...Object.fromEntries(
    fields.flatMap(({ name, label, value, isFurther }) =>
      value && (!label || isFurther) && !typed[name] ? [[name, value]] : [],
    ),
  ),
});

/** `values` has `once` and `back` too. */
export function formHtml(
  { path, fields, buttons, ...voice }: Shape,
  values: Values,
  errors?: ReadonlyMap<string, string>,
  { lead, isStacked = Boolean(errors) || fields.filter(({ label }) => label).length > 3 }: Layout = {},
): Html {
  const hasFile = fields.some(({ kind }) => kind === 'file');
  return html`
    <form method="post" action="${path}?ask=1"${hasFile && html` enctype="multipart/form-data"`}${isStacked && html` class="stacked"`}>
      ${NOT_BY_ENTER}${hidden({ once: values.once ?? '', back: values.back ?? '' })}${lead}
      ${fields.map((field) => drawField(field, values, voice, errors?.get(field.name)))}
      <div class="actions">${buttonsOf(buttons)}</div>
    </form>`;
}
