import type { Block } from '../../shared/core/document.ts';
import { heading, fields as labelled, list, mapText, paragraph } from '../../shared/core/document.ts';
import { AlreadyDone, FieldError, type UserError } from '../../shared/core/errors.ts';
import { effectBlocks } from '../../shared/desk/answers/effect.ts';
import { type Directory, directoryOf } from '../../shared/jobs/access/directory.ts';
import type { Preview } from '../../shared/jobs/operations/confirm.ts';
import type { Effect } from '../../shared/jobs/operations/effect.ts';
import { type Content, html } from '../../shared/reports/html/html.ts';
import { memberLink } from '../desk/links.ts';
import { linked } from '../desk/words.ts';
import { hidden, NOT_BY_ENTER } from '../pages/forms.ts';
import { type Page, type Piece, show } from '../pages/page.ts';
import { drawn } from '../pages/pieces.ts';
import type { Request } from '../site.ts';
import { formHtml, type Place, type Shape } from './definition.ts';
import type { Values } from './field.ts';
import { ENGLISH } from './phrases.ts';
import { answersOf } from './read.ts';
import { besideField, forDesk } from './words.ts';

// The pages between a form and its act.

export function frameOf({ market, membership }: Partial<Place>, title: string, status?: Page['status']): Page {
  return { kicker: [membership?.name, market?.title].filter(Boolean).join(' · ') || 'Risk desk', title, status };
}

const leave = ({ say }: Shape, back = '/') => html`<p><a href="${back}">${say.leave}</a></p>`;

/** Links each call, review, member and account that an effect names, and names each member that is mailed. */
function withLinks(block: Block, market: Place['market'], directory: Directory): Piece {
  if (block.kind === 'list') return html`<ul>${block.items.map((item) => html`<li>${linked(market, item)}</li>`)}</ul>`;
  if (block.kind !== 'table' || !['Member', 'Of'].includes(block.columns[0]?.title ?? '')) return block;
  const isMail = block.columns[0]?.title === 'Member';
  const { names, accountsOf } = directory;
  const owners = new Map(
    [...names.keys()].flatMap((member) => accountsOf(member).map((one) => [one, member] as const)),
  );
  function subjectOf(id: string): Content {
    const member = names.has(id) ? id : owners.get(id);
    if (!member) return linked(market, id);
    return [memberLink(market, member, id), isMail && html` <small>${names.get(member)}</small>`];
  }
  return drawn(
    block,
    block.rows.map(([subject = '', ...cells]) => [subjectOf(subject), ...cells]),
  );
}

export async function effectPieces(
  { site, market, membership }: Pick<Place, 'site'> & Partial<Place>,
  effect: Effect,
  say = ENGLISH,
): Promise<Piece> {
  const { shown = [], letters } = effect;
  const mail = letters.length > 0 ? [heading(say.weMail), list(letters.map(({ subject }) => subject))] : [];
  const reword = (text: string): string => forDesk(text, market);
  if (membership) return [shown, mail];
  const blocks = [...shown, ...effectBlocks(effect)].map((block) => mapText(block, reword));
  if (!market) return blocks;
  const directory = await directoryOf(site.store, market);
  return blocks.map((block) => withLinks(block, market, directory));
}

/** The form again, with what was typed, and each error beside its field. */
export function askAgain(c: Request, shape: Shape, typed: Values, error?: UserError, further?: string): Response {
  const faults = error instanceof FieldError ? error.faults : error ? [{ field: '', message: error.message }] : [];
  const isShown = (name: string): boolean => shape.fields.some((field) => field.name === name && field.label);
  const beside = new Map(
    faults
      .filter(({ field }) => isShown(field))
      .map(({ field, message }) => [
        field,
        besideField(c.var.membership ? message : forDesk(message, c.var.market, shape.fields), shape.fields),
      ]),
  );
  const others = new Set(
    faults
      .filter(({ field }) => !isShown(field))
      .map(({ message }) =>
        besideField(c.var.membership ? message : forDesk(message, c.var.market, shape.fields), shape.fields),
      ),
  );
  return show(
    c,
    frameOf(c.var, shape.title, error && 400),
    error &&
      paragraph(
        [
          shape.say.nothingDone,
          ...(others.size > 1 ? [] : others),
          ...(beside.size > 0 ? [shape.say.putRight] : []),
        ].join(' '),
        'alert',
      ),
    others.size > 1 && list([...others]),
    further !== undefined && paragraph(further),
    !(error instanceof AlreadyDone) && formHtml(shape, typed, beside),
    leave(shape, typed.back),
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
export async function askToConfirm(
  c: Request,
  shape: Shape,
  { typed, values, effect, about, hasChanged }: Proposal,
): Promise<Response> {
  const answers = answersOf(shape.fields, values, shape);
  const kept = Object.entries(typed).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  return show(
    c,
    frameOf(c.var, shape.say.check(shape.title), hasChanged ? 409 : 200),
    hasChanged ? paragraph(shape.say.hasChanged, 'alert') : paragraph(shape.say.notYet),
    about,
    answers.length > 0 && labelled(...answers),
    await effectPieces(c.var, effect, shape.say),
    html`
      <form method="post" action="${shape.path}">
        ${NOT_BY_ENTER}${hidden({ ...Object.fromEntries(kept), token: effect.token })}
        <button>${shape.title}</button>
        ${answers.length > 0 && html`<button class="lesser" name="change" value="true">${shape.say.change}</button>`}
      </form>`,
    leave(shape, typed.back),
  );
}
