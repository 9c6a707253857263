import { type Block, list, numeric, paragraph, table, working } from '../../core/document.ts';
import { formatMoney } from '../../core/money.ts';
import { ENGLISH } from '../../wording/voice.ts';
import type { Exhibit } from '../market.ts';
import type { Notice } from '../notices/notice.ts';
import type { Fund, FundShare } from './fund.ts';
import { particulars } from './share-letters.ts';

/** The estimates behind an initial fund, and its results. */
export function initialFundReport(fund: Fund, regulator: string, article: string, files: readonly string[]): Notice {
  return {
    kind: 'regulator-initial-fund',
    key: `${fund.setOn} ${fund.total}`,
    to: 'operator',
    subject: `For ${regulator}: the initial margins and default fund`,
    blocks: [
      paragraph(
        `${article} requires that ${regulator} be told of the estimates used and of the results. Please file this with the following files, which hold the estimates.`,
      ),
      list(files),
      ...overview(fund),
      ...fund.shares.map(({ member, explanation }) => working({ ...explanation, label: `Share of ${member}` })),
    ],
  };
}

function overview(fund: Fund): Block[] {
  const known = fund.shares.some(({ held }) => held !== null);
  const columns = known ? ['Share (EUR)', 'Held', 'To pay in (or back, if negative)'] : ['Share (EUR)'];
  return [
    paragraph(
      `${formatMoney(fund.total)}, set on ${fund.announcedOn ?? fund.setOn} from ${fund.clearingDays} clearing days of ${fund.period} (${fund.kind}).`,
    ),
    ...fund.notes.map((note) => paragraph(note, 'alert')),
    table(
      ['Member', ...columns.map(numeric)],
      fund.shares.map(({ member, share, held, change }) => [
        member,
        share,
        ...(known ? [held ?? '', change ?? ''] : []),
      ]),
    ),
  ];
}

/** Members are shown only a share that rests on data. */
export function fundExhibits(fund: Fund, reliable: boolean): Exhibit[] {
  const title = 'Default fund';
  const own = (share: FundShare): Exhibit => ({
    title,
    member: share.member,
    blocks: [...ENGLISH.blocks([particulars(fund, share)]), working(share.explanation)],
  });
  return [{ title, blocks: overview(fund) }, ...(reliable ? fund.shares.map(own) : [])];
}
