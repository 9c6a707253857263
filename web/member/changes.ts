import { type Change, type FigureChange, hasMoved } from '../../shared/desk/explain/change.ts';
import { onPool } from '../../shared/ledger/letters/call-lead.ts';
import { html } from '../../shared/reports/html/html.ts';
import { asDay, asList, paragraph, say, type Text } from '../../shared/wording/draft.ts';
import { term } from '../../shared/wording/terms.ts';
import type { Piece } from '../pages/page.ts';
import type { Request } from '../site.ts';
import { worded } from './frame.ts';
import { amounts, sheet } from './sheet.ts';

function linesOf(label: string, title: Text, { parts, ...figure }: FigureChange, hasParts = true) {
  const indented = parts.map((part) => ({
    ...part,
    label: `  ${part.label}`,
    title: asList(['\u2003', term(part.label)], ''),
  }));
  return [{ ...figure, label, title, note: undefined }, ...(hasParts ? indented : [])];
}

/** Why one holder's figures differ between two days. */
export function changePieces(c: Request, change: Change, from: string, to: string): Piece {
  const { required, collateral, shortfall, parameters } = change;
  const onAccount = onPool(change);
  if (!hasMoved(change)) return worded(c, paragraph(say('page-no-change', { onAccount })));
  const lines = [
    ...linesOf('Required', say('label-required'), required),
    ...linesOf('Collateral', say('label-collateral'), collateral),
    // Its parts would only repeat the two above.
    ...linesOf('Shortfall', say('label-shortfall'), shortfall, false),
  ];
  return [
    change.account !== null && html`<h3>${c.var.voice.text(say('page-working-of', { onAccount }))}</h3>`,
    sheet(c, lines, [
      { name: '', title: say('page-figure'), kind: 'prose', cell: ({ label }) => label, shown: ({ title }) => title },
      amounts(from, asDay(from), 'before'),
      amounts(to, asDay(to), 'after'),
      amounts('Change', say('page-change'), 'change'),
      {
        ...{ name: '', title: say('page-why'), kind: 'prose' },
        cell: ({ note }) => note,
        shown: ({ note }) => (note ? html`<span lang="en">${note}</span>` : ''),
      },
    ]),
    worded(c, ...parameters.map((one) => paragraph(say('page-parameter-moves', one)))),
  ];
}
