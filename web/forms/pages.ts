import { heading, fields as labelled, list, mapText, paragraph } from '../../shared/core/document.ts';
import { FieldError, type UserError } from '../../shared/core/errors.ts';
import { inZoneWords } from '../../shared/core/time.ts';
import { effectBlocks } from '../../shared/desk/answers/effect.ts';
import type { Preview } from '../../shared/jobs/operations/confirm.ts';
import type { Effect } from '../../shared/jobs/operations/effect.ts';
import { html } from '../../shared/reports/html/html.ts';
import { hidden, NOT_BY_ENTER } from '../pages/forms.ts';
import { type Page, type Piece, show } from '../pages/page.ts';
import type { Request } from '../site.ts';
import { formHtml, type Place, type Shape } from './definition.ts';
import type { Values } from './field.ts';
import { answersOf } from './read.ts';
import { besideField, forPage } from './words.ts';

// The pages between a form and its act.

export function frameOf({ market, membership }: Partial<Place>, title: string, status?: Page['status']): Page {
  return { kicker: [membership?.name ?? 'Risk desk', market?.title].filter(Boolean).join(' · '), title, status };
}

const leave = (back = '/') => html`<p><a href="${back}">Leave it, and go back</a></p>`;

/** A member sees its own letters, and nothing else of an effect: the rest may be about others, or be held. */
export function effectPieces({ market, membership }: Partial<Place>, effect: Effect): Piece {
  const own = effect.letters.flatMap(({ member, subject }) => (member === membership?.member ? subject : []));
  const blocks = membership ? (own.length > 0 ? [heading('We will mail you'), list(own)] : []) : effectBlocks(effect);
  const reword = (text: string): string => forPage(market ? inZoneWords(text, market.timeZone) : text);
  return blocks.map((block) => mapText(block, reword));
}

/** The form again, with what was typed, and each error beside its field. */
export function askAgain(c: Request, shape: Shape, typed: Values, error?: UserError): Response {
  const faults = error instanceof FieldError ? error.faults : error ? [{ field: '', message: error.message }] : [];
  const isShown = (name: string): boolean => shape.fields.some((field) => field.name === name && field.label);
  const beside = new Map(
    faults
      .filter(({ field }) => isShown(field))
      .map(({ field, message }) => [field, besideField(message, shape.fields)]),
  );
  const others = new Set(
    faults.filter(({ field }) => !isShown(field)).map(({ message }) => besideField(message, shape.fields)),
  );
  return show(
    c,
    frameOf(c.var, shape.title, error && 400),
    error &&
      paragraph(
        ['Nothing has been done.', ...others, ...(beside.size > 0 ? ['Put right what is marked below.'] : [])].join(
          ' ',
        ),
        'alert',
      ),
    formHtml(shape, typed, beside),
    leave(typed.back),
  );
}

export interface Proposal {
  readonly typed: Values;
  readonly values: Values;
  readonly effect: Preview;
  readonly about: Piece;
  /** The user has confirmed another effect, which no longer holds. */
  readonly hasChanged: boolean;
}

/** Shows an act's effect, with a button that names the act and commits only that effect. */
export function askToConfirm(
  c: Request,
  shape: Shape,
  { typed, values, effect, about, hasChanged }: Proposal,
): Response {
  const answers = answersOf(shape.fields, values, shape.zone);
  const kept = Object.entries(typed).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  return show(
    c,
    frameOf(c.var, `Check before you act: ${shape.title}`, hasChanged ? 409 : 200),
    hasChanged
      ? paragraph(
          'Nothing has been done, because things have changed since you were shown the effect. This is what it would do now.',
          'alert',
        )
      : paragraph('Nothing has been done yet.'),
    about,
    answers.length > 0 && labelled(...answers),
    effectPieces(c.var, effect),
    html`
      <form method="post" action="${shape.path}">
        ${NOT_BY_ENTER}${hidden({ ...Object.fromEntries(kept), token: effect.token })}
        <button>${shape.title}</button>
        ${answers.length > 0 && html`<button class="second" name="change" value="true">Change the answers</button>`}
      </form>`,
    leave(typed.back),
  );
}
