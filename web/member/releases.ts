import { Hono } from 'hono';
import { answerWord } from '../../shared/clearing/releases/decide.ts';
import { sortBy } from '../../shared/core/collections.ts';
import { heading, type PlainMessage, paragraph, say } from '../../shared/wording/draft.ts';
import { show } from '../pages/page.ts';
import { tag } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { type OwnDay, ownDay } from './days.ts';
import { kindName } from './figures.ts';
import { pageOf, worded } from './frame.ts';
import {
  canTakeBack,
  filedReleases,
  ownerOf,
  releaseForm,
  releasesOf,
  TAKEN_BACK,
  takeBackForm,
  todayAt,
} from './release-forms.ts';
import { type SheetColumn, sheet } from './sheet.ts';

const ANSWERS: Readonly<Record<string, readonly [PlainMessage, Parameters<typeof tag>[1]]>> = {
  allowed: ['page-answer-allowed', 'ok'],
  waiting: ['page-answer-waiting', 'warn'],
  refused: ['page-answer-refused', 'bad'],
  returned: ['page-answer-returned', 'plain'],
  withdrawn: ['page-answer-withdrawn', 'plain'],
  'taken back': ['page-answer-taken-back', 'plain'],
};

/** The latest first. A day's requests follow the times of their files, since an id says nothing of that. */
async function inOrder(c: Request, { releases }: OwnDay) {
  const { files, rows } = await filedReleases(c.var);
  const listed = releases.map((release) => {
    const row = rows.find(
      (one) => one.id === release.id && ownerOf({ account: one.account, member: one.member }) === ownerOf(release),
    );
    const file =
      files.find(({ name }) => name.endsWith(`/${release.id}.jsonl`)) ?? files.find(({ name }) => name === row?.file);
    const word = answerWord(release);
    return {
      ...release,
      answer: word === 'withdrawn' && row?.file.includes(`/${TAKEN_BACK}`) ? 'taken back' : word,
      askedOn: String(release.requestedOn ?? row?.requested_on ?? ''),
      at: file?.accepted.droppedAt ?? 0,
      line: row?.line ?? 0,
    };
  });
  return sortBy(
    listed,
    ({ askedOn }) => askedOn,
    ({ at }) => at,
    ({ line }) => line,
  ).reverse();
}

type Listed = Awaited<ReturnType<typeof inOrder>>[number];

function answers(c: Request, rows: readonly Listed[]) {
  const { text } = c.var.voice;
  const size = (
    name: string,
    title: PlainMessage,
    key: 'amount' | 'amountToReturn' | 'quantityMwh' | 'quantityToReturnMwh',
  ) => ({ name, title: say(title), kind: 'figure', cell: (row) => row[key] }) satisfies SheetColumn<Listed>;
  const gas = [
    size('Gas (MWh)', 'page-gas-mwh', 'quantityMwh'),
    size('To return (MWh)', 'page-to-return-mwh', 'quantityToReturnMwh'),
  ];
  return sheet<Listed>(c, rows, [
    { name: 'Request', title: say('page-request'), cell: ({ id }) => id },
    {
      ...{ name: 'Of', title: say('page-item') },
      cell: (row) => row.guarantee ?? row.collateral ?? 'cash',
      shown: (row) => row.guarantee ?? row.collateral ?? kindName('cash'),
    },
    size('Amount', 'label-amount', 'amount'),
    {
      ...{ name: 'Answer', title: say('page-answer') },
      cell: ({ answer }) => answer,
      shown({ answer }) {
        const [words, tone] = ANSWERS[answer] ?? [];
        return words && tag(text(say(words)), tone);
      },
    },
    { name: 'Return on', title: say('page-return-on'), kind: 'day', cell: ({ returnOn }) => returnOn },
    {
      ...{ name: 'Why', title: say('page-why'), kind: 'prose' },
      cell: ({ reason }) => reason,
      shown: ({ answer, reason = '', words }) => (['refused', 'waiting'].includes(answer) ? (words ?? reason) : ''),
    },
    size('To return', 'page-to-return', 'amountToReturn'),
    ...('quantity_mwh' in releasesOf(c.var).columns ? gas : []),
    { name: 'For', title: say('label-account'), cell: ownerOf, shown: ({ account }) => account ?? '' },
    { name: 'Asked on', title: say('page-asked-on'), kind: 'day', cell: ({ askedOn }) => askedOn },
  ]);
}

export const releases = new Hono<Env>()
  .get('/releases', async (c) => {
    const rows = await inOrder(c, await ownDay(c));
    const open = rows.filter((release) => canTakeBack(release, todayAt(c.var)));
    return show(
      c,
      pageOf(c, say('page-releases')),
      rows.length > 0 ? answers(c, rows) : worded(c, paragraph(say('page-no-requests'))),
      await Promise.all(open.map((release) => takeBackForm.draw(c, { id: release.id, holder: ownerOf(release) }))),
      worded(c, heading(say('page-release-heading')), paragraph(say('page-release-lead'))),
      await releaseForm.draw(c),
    );
  })
  .route('/', releaseForm.routes)
  .route('/', takeBackForm.routes);
