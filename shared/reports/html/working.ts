import type { Explanation } from '../../core/explanation.ts';
import { sourceText, valueText } from '../text.ts';
import { type Content, html } from './html.ts';
import { unbroken } from './unbroken.ts';

const OPEN_LEVELS = 2;

/** A figure and every step behind it. */
export function workingTree(root: Explanation): Content {
  const folds = root.parts?.some((part) => part.parts?.some((step) => step.parts?.length));
  return html`<div class="working">${folds && html`<label><input type="checkbox"> Show every step</label>`}${step(root, 0)}</div>`;
}

function step(node: Explanation, level: number): Content {
  const remarks = stepRemarks(node);
  const line = html`
    <span>${unbroken(node.label)}${node.assumed && html` <span class="tag">assumed</span>`}</span>
    <span class="n">${valueText(node)}</span>
    ${remarks && html`<small>${remarks}</small>`}`;
  if (!node.parts?.length) return html`<div class="step">${line}</div>`;
  // The parts follow the <details> and are folded by a screen-only rule: what is inside a closed one does not print.
  return html`
    <details${level < OPEN_LEVELS && html` open`}><summary class="step">${line}</summary></details>
    <ul>${node.parts.map((part) => html`<li>${step(part, level + 1)}</li>`)}</ul>`;
}

/** The article, the note, the parameter and the source files of a step, on one line. */
export function stepRemarks({ article, note, parameter, sources = [] }: Explanation): Content {
  const name = parameter && html`Parameter <code>${parameter}</code>`;
  const all = [
    article && html`<cite>${article}</cite>`,
    note,
    name,
    ...sources.map((source) => `From ${sourceText(source)}`),
  ].filter(Boolean);
  // A live page hides a parameter's name until every step is asked for.
  const joined = all.map((remark, index) => {
    const text = [index > 0 && ' · ', remark];
    return remark === name ? html`<span class="name">${text}</span>` : text;
  });
  return all.length > 0 && joined;
}
