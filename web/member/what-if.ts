import { Hono } from 'hono';
import { holderOf } from '../../shared/clearing/members/holder.ts';
import { FieldError } from '../../shared/core/errors.ts';
import { decimal, money, sum } from '../../shared/core/money.ts';
import { changeBlocks } from '../../shared/desk/answers/explain.ts';
import { hasMoved } from '../../shared/desk/explain/change.ts';
import { memberWhatIf, nextRunDate, type Outcome, type Prospect } from '../../shared/desk/member-what-if.ts';
import { onPool } from '../../shared/ledger/letters/call-lead.ts';
import { html } from '../../shared/reports/html/html.ts';
import { asDay, asMoney, heading, list, paragraph, say, sentences, type Text } from '../../shared/wording/draft.ts';
import { costly } from '../access/limits.ts';
import { drawField, type Field, type Values } from '../forms/field.ts';
import { readFields } from '../forms/read.ts';
import { besideField } from '../forms/words.ts';
import { type Piece, show } from '../pages/page.ts';
import { folded } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { type OwnDay, ownDay } from './days.ts';
import { holderColumns } from './figures.ts';
import { assumedAt } from './forecast.ts';
import { phrasesIn } from './form.ts';
import { cautions, inEnglish, pageOf, worded } from './frame.ts';
import { businessFields, namesBusiness, planOf } from './plan.ts';
import { ownShare } from './share.ts';
import { amounts, sheet } from './sheet.ts';

/** One answer for all of the member's accounts, whichever the plan is for. */
function verdict({ date, currency, prospects }: Outcome): Text {
  const short = prospects.filter(({ shortfall }) => shortfall !== '0.00');
  const about = ({ row, shortfall }: Prospect): Text =>
    sentences(
      say('page-would-be-short', { day: asDay(date), amount: asMoney(shortfall, currency), onAccount: onPool(row) }),
      row.shortfall !== shortfall && say('page-release-would-stop', { amount: asMoney(row.shortfall, currency) }),
    );
  return sentences(
    ...(short.length > 0 ? short.map(about) : [say('page-would-be-covered', { day: asDay(date) })]),
    short.length > 1 &&
      say('page-short-in-all', { amount: asMoney(sum(short.map(({ shortfall }) => shortfall)), currency) }),
    ...prospects.map(
      ({ row, leaving }) =>
        decimal(leaving).gt(0) &&
        say('page-counts-releases', { amount: asMoney(leaving, currency), onAccount: onPool(row) }),
    ),
  );
}

function outcomePieces(c: Request, day: OwnDay, outcome: Outcome): Piece {
  const { date, currency, prospects, changes } = outcome;
  const rows = prospects.map(({ row, ...after }) => ({
    ...{ ...row, ...after },
    now: row.pool ? undefined : changes.find((change) => holderOf(change) === holderOf(row))?.required.before,
    creditLimit: (row.extra as { readonly creditLimit?: string }).creditLimit,
  }));
  const isShort = rows.some(({ shortfall }) => decimal(shortfall).gt(0));
  const moved = changes.filter(hasMoved).flatMap((change) => changeBlocks(change, day.date, date));
  return [
    worded(
      c,
      heading(say(date === day.date ? 'page-result-now' : 'page-result-on', { day: asDay(date), currency })),
      paragraph(verdict(outcome), isShort ? 'alert' : day.isComplete ? 'good' : undefined),
    ),
    sheet(c, rows, [
      ...holderColumns(rows).map((column) => ({
        ...column,
        shown: ({ account, pool }: (typeof rows)[number]) => sentences(account ?? '', pool && say('pool-bilateral')),
      })),
      { name: 'Required now', title: say('page-required-now'), kind: 'figure', cell: ({ now }) => now },
      amounts('Required', say('page-required-then'), 'required'),
      {
        ...amounts('Released', say('page-released'), 'leaving'),
        shown: ({ leaving }) => (leaving === money(0) ? '' : undefined),
      },
      amounts('Held', say('page-held-then'), 'collateral'),
      amounts('Shortfall', say('label-shortfall'), 'shortfall'),
      { name: 'Credit limit', title: say('page-credit-limit'), kind: 'figure', cell: ({ creditLimit }) => creditLimit },
      { name: 'Pool', cell: ({ pool }) => pool ?? 'margin' },
    ]),
    moved.length > 0 && folded(c.var.voice.text(say('page-working')), inEnglish(moved)),
  ];
}

async function answer(c: Request, day: OwnDay, values: Values): Promise<Piece> {
  const share = await ownShare(c);
  const { plan, days } = await planOf(c, share, values, nextRunDate(share, c.var.site.store.clock.now()));
  const outcomes: Outcome[] = [];
  for (const date of days) outcomes.push(await memberWhatIf(share, plan, date));
  const isAhead = days.some((date) => date > day.date);
  const assumed = [
    ...(isAhead ? [assumedAt(c, 'what-if')] : []),
    ...(plan.business ? [say(plan.isAlone && isAhead ? 'page-assume-alone' : 'page-assume-on-top')] : []),
    say('page-assume-files'),
    say('page-nothing-stored'),
  ];
  return [
    outcomes.map((outcome) => outcomePieces(c, day, outcome)),
    html`<h3>${c.var.voice.text(say('page-assumptions'))}</h3>`,
    worded(c, list(assumed), heading(say('page-try-again'))),
  ];
}

function ownFields({ var: { voice } }: Request, { requirements, currency }: OwnDay): [holder: Field, cash: Field] {
  const choices = requirements.map(holderOf);
  const label = requirements.some(({ account }) => account !== null) ? voice.text(say('label-account')) : undefined;
  return [
    { name: 'holder', label, choices, value: choices[0] },
    {
      ...{ name: 'cash', kind: 'amount', unit: currency, isSigned: true, isOptional: true },
      ...{ label: voice.text(say('page-cash')), hint: voice.text(say('page-cash-hint')) },
    },
  ];
}

export const whatIf = new Hono<Env>().get(
  '/what-if',
  (c, next) => (c.req.query('holder') === undefined ? next() : costly(c, next)),
  async (c) => {
    const { voice } = c.var;
    const [day, phrases] = [await ownDay(c), phrasesIn(voice)];
    const [[holder, cash], business] = [ownFields(c, day), businessFields(c, day)];
    const all = [holder, ...business, cash];
    const typed: Values = Object.fromEntries(all.map(({ name, value }) => [name, c.req.query(name)?.trim() || value]));
    const errors = new Map<string, string>();
    let result: Piece;
    try {
      const fields = namesBusiness(business, typed) ? all : [holder, cash];
      result = c.req.query('holder') !== undefined && (await answer(c, day, readFields(fields, '', typed, phrases)));
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      for (const { field, message } of error.faults)
        errors.set(all.some(({ name, label }) => name === field && label) ? field : '', besideField(message, all));
    }
    // Cash can be tried without any business, so the browser must not insist on those fields.
    return show(
      c,
      { ...pageOf(c, say('page-what-if')), status: errors.size > 0 ? 400 : 200 },
      cautions(c, day),
      result ||
        worded(
          c,
          errors.size > 0
            ? paragraph(errors.get('') ?? say('form-put-right'), 'alert')
            : paragraph(say('page-what-if-lead')),
        ),
      html`
        <form class="stacked" novalidate>
          ${all.map((field) => drawField(field, typed, { say: phrases, zone: '' }, errors.get(field.name)))}
          <div class="actions"><button>${voice.text(say('page-work-it-out'))}</button></div>
        </form>`,
    );
  },
);
