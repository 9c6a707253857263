import type { Block, Field, Fields, Paragraph, Table } from '../../core/document.ts';
import { grouped } from '../../core/money.ts';
import { type Content, html } from '../html/html.ts';
import { isProse, isWide } from '../html/table.ts';
import { FONT, GREY, NAVY, prose, RULE, SERIF, SHADE, TONES } from './styles.ts';
import { mailWorking } from './working.ts';

/** The fields that say what to pay and by when, where a letter does not mark them. They are set large, above the others. */
const AT_A_GLANCE = new Set([
  ...['Amount', 'Of which in cash', 'Deadline', 'First deadline', 'Due by then', 'Due', 'Last day that it counts'],
  ...['Your share', 'Still to pay', 'To pay in', 'To get back', 'To be paid back to you'],
]);

const isLarge = ([label, , size]: Field): boolean => size === 'large' || AT_A_GLANCE.has(label);

/** A letter has at most one. */
export const QR_IMAGE = 'payment-code';

export function mailBlock(block: Block): Content {
  switch (block.kind) {
    case 'heading':
      return html`<h2 style="margin:26px 0 8px;${SERIF};font-size:19px;font-weight:normal;color:${NAVY}">${block.text}</h2>`;
    case 'paragraph':
      return mailParagraph(block);
    case 'list':
      return html`<ul style="margin:0 0 16px;padding-left:20px">${block.items.map((item) => html`<li>${item}</li>`)}</ul>`;
    case 'fields':
      return mailFields(block);
    case 'table':
      return mailTable(block);
    case 'working':
      return mailWorking(block.explanation);
    case 'qr-code':
      return html`<p style="margin:0 0 16px;font-size:13px;color:${GREY}"><img src="cid:${QR_IMAGE}" width="132" height="132" alt="QR code" align="middle"> ${block.caption}</p>`;
    case 'chart':
      return undefined;
  }
}

function mailParagraph({ text, tone, link }: Paragraph): Content {
  if (link) return html`<p style="margin:0 0 16px"><a href="${link}" style="color:${NAVY}">${text}</a></p>`;
  if (tone === undefined || tone === 'quiet') {
    return html`<p style="margin:0 0 16px${tone && `;font-size:14px;color:${GREY}`}">${prose(text)}</p>`;
  }
  const { edge, ground } = TONES[tone];
  return html`
    <table role="presentation" width="100%" cellpadding="0" cellspacing="0" style="margin:0 0 10px"><tr>
      <td bgcolor="${ground}" style="padding:8px 12px;border-left:4px solid ${edge};${FONT};font-size:15px">${prose(text)}</td>
    </tr></table>`;
}

function mailFields({ fields }: Fields): Content {
  // Amounts stand two to a line, and a deadline takes its own. Outlook stacks them all.
  const large = fields
    .filter(isLarge)
    .map(
      ([label, value]) =>
        html`<div style="display:inline-block;box-sizing:border-box;min-width:50%;padding:0 8px 6px 0;vertical-align:top;font-size:13px;line-height:1.3;color:${GREY}">${label}<br><b style="font-size:17px;color:${NAVY}">${prose(value)}</b></div>`,
    );
  const cell = `padding:3px 0;border-top:1px solid ${RULE}`;
  const rest = fields
    .filter((field) => !isLarge(field))
    .map(
      ([label, value]) => html`
        <tr valign="top">
          <th scope="row" align="left" width="36%" style="${cell};padding-right:6px;font-weight:normal;color:${GREY}">${label}</th>
          <td style="${cell}">${prose(value)}</td>
        </tr>`,
    );
  return html`
    ${large.length > 0 && html`<div>${large}</div>`}
    ${rest.length > 0 && html`<table width="100%" cellpadding="0" cellspacing="0" style="margin:0 0 10px;${FONT};font-size:13px">${rest}</table>`}`;
}

// Attributes do here what styles would, at a fraction of the bytes: the daily summary has two hundred rows.
function mailTable({ columns, rows }: Table): Content {
  const wide = columns.length > 3 && isWide(columns, rows);
  const gutters = columns.map(({ numeric }, index) => !numeric && columns[index - 1]?.numeric && ';padding-left:16px');
  const head = columns.map(
    ({ title, numeric }, index) =>
      html`<th scope="col" align="${numeric ? 'right' : 'left'}" style="border-bottom:1px solid ${GREY};font-size:12px;color:${GREY}${gutters[index]}">${title}</th>`,
  );
  const cells = (row: readonly string[]) =>
    columns.map(({ title, numeric }, index) => {
      const text = row[index] ?? '';
      const setting = numeric ? html` align="right" nowrap` : wide && !isProse(text) && html` nowrap`;
      const gutter = gutters[index] && html` style="padding-left:16px"`;
      return html`<td${setting}${gutter}${wide && html` data-h="${title}"`}>${numeric ? grouped(text) : wide ? text : prose(text)}</td>`;
    });
  return html`
    <div style="margin:0 0 16px;overflow-x:auto"><table${wide && html` data-wide`} width="100%" cellpadding="5" cellspacing="0" style="${FONT};font-size:13px;word-break:normal">
      <thead><tr valign="bottom">${head}</tr></thead>
      <tbody>${rows.map((row, index) => html`<tr valign="top"${index % 2 === 1 && html` bgcolor="${SHADE}"`}>${cells(row)}</tr>`)}</tbody>
    </table></div>`;
}
