import { Hono } from 'hono';
import { fingerprint } from '../../shared/core/digest.ts';
import { paragraph } from '../../shared/core/document.ts';
import { UsageError, UserError } from '../../shared/core/errors.ts';
import {
  type Act,
  carryOut,
  confirm,
  confirmedBy,
  EffectChanged,
  preview,
} from '../../shared/jobs/operations/confirm.ts';
import type { Effect } from '../../shared/jobs/operations/effect.ts';
import { type Html, html } from '../../shared/reports/html/html.ts';
import { costly } from '../access/limits.ts';
import { show } from '../pages/page.ts';
import type { Env, Request } from '../site.ts';
import { type Definition, formHtml, homeOf, type Layout, type Place, shapeOf, withDefaults } from './definition.ts';
import type { Values } from './field.ts';
import { askAgain, askToConfirm, frameOf } from './pages.ts';
import { readFields, typedIn } from './read.ts';
import { ownAddress, withDone } from './receipt.ts';
import { standingNotes } from './standing-notes.ts';

interface Drawing extends Layout {
  /** On a page of several markets. */
  readonly market?: Place['market'];
}

export interface Form {
  /** To be mounted where its definition says. */
  readonly routes: Hono<Env>;
  /** `given` fills its fields. The user comes back to this page, or to `given.back`. */
  draw(c: Request, given?: Values, drawing?: Drawing): Promise<Html>;
}

/** The one way in which a page changes anything. No form has a guard of its own. */
export function defineForm<Outcome>(definition: Definition<Outcome>): Form {
  const routes = new Hono<Env>();
  if (definition.under === 'member') routes.post(`/${definition.path}`, costly);
  return {
    routes: routes.post(`/${definition.path}`, (c) => answer(c, definition)),
    async draw(c, given = {}, { market = c.var.market, ...layout } = {}) {
      const { store, origin } = c.var.site;
      const shape = await shapeOf(definition, { ...c.var, market }, given);
      const values = Object.fromEntries(shape.fields.map(({ name, value }) => [name, given[name] ?? value]));
      const { pathname, search } = new URL(c.req.url);
      const back =
        ownAddress(given.back, origin) ?? (c.req.method === 'GET' ? ownAddress(pathname + search, origin) : undefined);
      return formHtml(
        shape,
        { ...given, ...values, back, once: `${store.clock.now()}-${store.clock.nonce()}` },
        undefined,
        layout,
      );
    },
  };
}

/** A member's effect is its own letters and what the form shows it. The rest may be about others, or be held. */
async function actOf<Outcome>(definition: Definition<Outcome>, place: Place, values: Values): Promise<Act<Outcome>> {
  return {
    ...(await definition.act(place, values)),
    async present(effect, store, outcome) {
      const shown = await definition.preview?.({ ...place, site: { ...place.site, store } }, values, outcome);
      if (definition.under !== 'member') return { ...effect, shown };
      return { changes: [], letters: effect.letters.filter(({ member }) => member === place.membership.member), shown };
    },
  };
}

const onlyAdds = ({ changes, letters, notes = [], later }: Effect): boolean =>
  notes.length === 0 &&
  !later &&
  changes.every(({ before }) => before === null) &&
  letters.every(({ member }) => member === null);

/** A page's form asks for the effect first. A request with neither that nor a token acts at once, as a script expects. */
async function answer<Outcome>(c: Request, definition: Definition<Outcome>): Promise<Response> {
  const { site, person } = c.var;
  const {
    token,
    change,
    once,
    back: from,
    ...sent
  }: Values = { ...(await typedIn(c)), ...pathValues(c, definition.path) };
  const back = ownAddress(from, site.origin) ?? (definition.under === 'member' ? homeOf('member', c.var) : '/desk');
  const shape = await shapeOf(definition, c.var, sent);
  const typed = withDefaults(shape, { ...sent, once, back });
  if (change) return askAgain(c, shape, typed);

  const context = { ...site, by: person.by };
  const onward = definition.next?.(c.var, typed) ?? back;
  // The same answers on the same drawing of a form are one act, however often they are sent.
  const key = fingerprint(
    once ?? token ?? site.store.clock.nonce(),
    person.by,
    c.req.path,
    Object.entries(withDefaults(shape, sent)).sort(),
  );
  const toReceipt = () => c.redirect(withDone(onward, key), 303);
  const revealed = (values: Values, outcome: Outcome): Response =>
    show(
      c,
      frameOf(c.var, shape.title),
      paragraph(definition.done(values, outcome, c.var), 'good'),
      definition.reveal?.(c.var, outcome),
      html`<p><a href="${onward}">${shape.say.back}</a></p>`,
    );

  async function attempt(agreed: string | undefined, hasChanged = false): Promise<Response> {
    if (await confirmedBy(site.store, key)) return toReceipt();
    if (c.req.query('ask') && shape.fields.some(({ name, isFurther }) => isFurther && !sent[name]))
      return askAgain(c, shape, typed, undefined, definition.furtherQuestions);
    const values = {
      ...readFields(shape.fields, shape.buttons, typed, shape.say),
      ...pathValues(c, definition.path),
      once: key,
    };
    const act = await actOf(definition, c.var, values);
    if (!token && !c.req.query('ask') && !definition.isNeverAtOnce) {
      const outcome = await site.change(() => carryOut(context, act));
      return definition.reveal ? revealed(values, outcome) : c.redirect(onward, 303);
    }
    if (!agreed) {
      const effect = await preview(context, act);
      if (definition.isUndoable && !hasChanged && onlyAdds(effect)) return attempt(effect.token);
      const about = [
        definition.under !== 'member' && (await standingNotes(c.var, once)),
        await definition.about?.(c.var, values),
      ];
      return askToConfirm(c, shape, { typed, values, effect, about, hasChanged });
    }
    try {
      const receipt = (outcome: Outcome): string =>
        definition.done(values, outcome, c.var) + (definition.reveal && outcome ? ` ${shape.say.shownOnce}` : '');
      const { outcome, repeated } = await site.change(() => confirm(context, act, agreed, { key, receipt }));
      return definition.reveal && !repeated ? revealed(values, outcome as Outcome) : toReceipt();
    } catch (error) {
      if (error instanceof EffectChanged) return attempt(undefined, true);
      throw error;
    }
  }

  try {
    return await attempt(token);
  } catch (error) {
    // A member reads only refusals of its own input: any other message could name another member.
    if (!(error instanceof UsageError || (error instanceof UserError && person.isOperator))) throw error;
    // The first of two clicks may have taken away what the second was about.
    return (await confirmedBy(site.store, key)) ? toReceipt() : askAgain(c, shape, typed, error);
  }
}

const pathValues = (c: Request, path: string): Values =>
  Object.fromEntries([...path.matchAll(/:(\w+)/g)].map(([, name = '']) => [name, c.req.param(name)]));
