import { Hono } from 'hono';
import { fields, heading, paragraph } from '../../../shared/core/document.ts';
import { exampleCall, filledIn } from '../../../shared/desk/wording/examples.ts';
import { type Listing, listWording, sheetOf, wordingOf } from '../../../shared/desk/wording/listing.ts';
import { blocksHtml } from '../../../shared/reports/html/blocks.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { dataTable } from '../../../shared/reports/html/table.ts';
import { IN_ENGLISH, LANGUAGES, languageOf } from '../../../shared/wording/languages.ts';
import { voiceOf } from '../../../shared/wording/voices.ts';
import { refuse } from '../../access/identify.ts';
import { field, hidden, query } from '../../pages/forms.ts';
import { type Piece, pathOf, show } from '../../pages/page.ts';
import { paged } from '../../pages/pieces.ts';
import type { Env, Request } from '../../site.ts';
import { deskPage } from '../frame.ts';
import { checkedForm, sentenceForm, sentenceOf } from './forms.ts';

const address = (c: Request, given: Record<string, string>, ...steps: string[]): string =>
  `${pathOf('desk', c.var.market.name, 'wording', ...steps)}?${new URLSearchParams(given)}`;

async function checking(c: Request, { language, checkedBy }: Listing): Promise<Piece> {
  if (language === 'en') return undefined;
  const unchecked = `The ${IN_ENGLISH[language]} is model-written. Have a native speaker check it: the CSV below has every sentence. Until you mark it as checked, each letter says so and has the English below.`;
  return [
    checkedBy ? paragraph(`Checked by: ${checkedBy}`, 'good') : paragraph(unchecked, 'alert'),
    await checkedForm.draw(c, { language, checked: checkedBy ? 'yes' : undefined }),
  ];
}

function sentences(c: Request, listing: Listing): Piece {
  const { language, messages } = listing;
  const isEnglish = language === 'en';
  const ownFirst = messages.toSorted((a, b) => Number(b.text !== b.builtIn) - Number(a.text !== a.builtIn));
  const { shown, pager } = paged(c, ownFirst);
  const rows = shown.map(({ message, text, builtIn, english }) => [
    html`<a href="${address(c, { language, message }, 'sentence')}" lang="${language}">${text}</a>${text !== builtIn && html` <b>(your words)</b>`}`,
    ...(isEnglish ? [] : [english]),
    message,
  ]);
  const titles = [IN_ENGLISH[language], ...(isEnglish ? [] : ['English']), 'Name'].map((title) => ({
    title,
    prose: true,
  }));
  if (messages.length === 0)
    return paragraph('No sentence has these words. Try a few words without a name or a figure.');
  return [{ kind: 'drawn', table: sheetOf(listing), markup: [dataTable(titles, rows), pager] }];
}

export const wordingPages = new Hono<Env>()
  .get('/wording', async (c) => {
    const { site, market } = c.var;
    const [language, find = ''] = [languageOf(c.req.query('language')), c.req.query('find')];
    const facts = await wordingOf(site.store, market);
    const listing = await listWording(facts, language, find);
    const example = exampleCall(market, await voiceOf(market, facts, { language }));
    return show(
      c,
      {
        ...deskPage(c, 'Wording'),
        lead: 'What members read in letters, statements and their own pages. Choose a sentence to change it. Ballast fills in each { $fact }.',
      },
      html`<nav aria-label="Languages">${LANGUAGES.map((one) => html`<a href="${address(c, { language: one })}"${one === language && html` aria-current="page"`}>${IN_ENGLISH[one]}</a>`)}</nav>`,
      await checking(c, listing),
      html`<details class="fold"><summary>An invented margin call in ${IN_ENGLISH[language]}</summary><div lang="${language}">${blocksHtml([heading(example.subject), ...example.blocks], 2)}</div></details>`,
      heading('Sentences'),
      query(
        'Search',
        hidden({ language }),
        field('Words from the sentence', 'find', { value: find, isOptional: true }),
      ),
      sentences(c, listing),
    );
  })
  .get('/wording/sentence', async (c) => {
    const language = languageOf(c.req.query('language'));
    const sentence = await sentenceOf(c.var, c.req.query());
    if (!sentence) throw refuse(404, 'There is no such sentence.');
    const { message, text, builtIn, english } = sentence;
    return show(
      c,
      {
        ...deskPage(c, `A sentence in ${IN_ENGLISH[language]}`),
        lead: html`<a href="${address(c, { language })}">All sentences</a>`,
      },
      fields(
        ['Name', message],
        ...(language === 'en' ? [] : [['English', english] as const]),
        ...(text === builtIn ? [] : [['Built-in words', builtIn] as const]),
        ['With invented figures', await filledIn(c.var.market, language, text)],
      ),
      await sentenceForm.draw(c, { language, message, text }),
    );
  })
  .route('/', sentenceForm.routes)
  .route('/', checkedForm.routes);
