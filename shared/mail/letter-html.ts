import { html } from '../reports/html/html.ts';
import { mailBlock } from '../reports/mail/blocks.ts';
import { FONT, GREY, INK, NAVY, RULE, SERIF, SHADE } from '../reports/mail/styles.ts';
import { frameOf } from './frame.ts';
import type { Letter } from './letter.ts';

// An extra, for phones: a wide table becomes cards. Every rule hangs on an attribute selector, so a client that cannot
// label the cells ignores all of them and keeps the table.
const CARDS = html`
  @media (max-width:520px){
    [data-wide],[data-wide] tbody{display:block}
    [data-wide] thead,[data-wide] td:empty{display:none}
    [data-wide] tbody tr{display:block;padding:4px 0}
    [data-wide] td{display:inline-block;box-sizing:border-box;min-width:50%;padding-left:5px!important;text-align:left;vertical-align:top;white-space:normal;word-break:break-word}
    [data-wide] td:first-child{display:block;font-weight:600}
    [data-wide] td:before{content:attr(data-h);display:block;font-size:11px;font-weight:400;color:${GREY}}
  }`;

/** Tables and inline styles only, which is what mail clients keep. Outlook ignores `max-width`, so it gets a frame. */
export function letterHtml(letter: Letter): string {
  const { language, greeting, attached, footer } = frameOf(letter);
  return html`
    <!doctype html>
    <html lang="${language}">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width,initial-scale=1">
        <meta name="format-detection" content="telephone=no,date=no,address=no">
        <title>${letter.subject}</title>
        <style>${CARDS}</style>
      </head>
      <body style="margin:0;padding:0;background:${SHADE};-webkit-text-size-adjust:100%">
        <!--[if mso]><table role="presentation" align="center" width="720"><tr><td><![endif]-->
        <table role="presentation" align="center" width="100%" cellpadding="0" cellspacing="0" bgcolor="#ffffff" style="max-width:720px;table-layout:fixed;word-break:break-word;color:${INK}">
          <tr><td style="padding:10px 4% 8px;border-top:5px solid ${NAVY};border-bottom:1px solid ${RULE}">
            <h1 style="margin:0;${SERIF};font-size:21px;font-weight:normal;color:${NAVY}">${letter.from}</h1>
          </td></tr>
          <tr><td style="padding:12px 4% 8px;${FONT};font-size:15px;line-height:1.45;color:${INK}">
            ${greeting && html`<p style="margin:0 0 10px">${greeting}</p>`}
            ${letter.blocks.map(mailBlock)}
            ${letter.attachments && html`<p style="margin:0 0 16px">${attached}</p>`}
            ${letter.closing?.map(mailBlock)}
            ${letter.english && html`<div lang="en" style="border-top:1px solid ${RULE}">${letter.english.map(mailBlock)}</div>`}
          </td></tr>
          <tr><td style="padding:12px 4% 20px;border-top:1px solid ${RULE};${FONT};font-size:12px;line-height:1.45;color:${GREY}">${footer}</td></tr>
        </table>
        <!--[if mso]></td></tr></table><![endif]-->
      </body>
    </html>`.toString();
}
