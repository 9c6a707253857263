import { callKey } from '../clearing/commitments/call.ts';
import { type Baseline, type Review, restrainedBy } from '../clearing/commitments/review.ts';
import type { Requirement } from '../clearing/cover/requirement.ts';
import { overlap } from '../clearing/members/holder.ts';
import type { Notice } from '../clearing/notices/notice.ts';
import { type Block, fields, heading, numeric, paragraph, table } from '../core/document.ts';
import { formatMoment } from '../core/time.ts';

const MOST_ROWS = 100;

export const placeOf = ({ file, line }: Pick<Review, 'file' | 'line'>): string =>
  line === null ? (file ?? '') : `${file}, line ${line}`;

export function reviewNotice(
  review: Review,
  rows: readonly Requirement[],
  baselines: ReadonlyMap<string, Baseline>,
  waterfalls: readonly Block[] = [],
): Notice {
  const { id, reason, file, waitsUntil, broughtBy, proposal } = review;
  const holders = restrainedBy(review);
  const concerned = rows.filter((row) => holders.some((holder) => overlap(holder, row)));
  const reject = `ballast reject ${id} --reason TEXT`;
  const remedy = proposal
    ? reject
    : `drop the corrected file${file ? `, or take this version out with ${reject}, which takes its true rows out too` : ''}`;
  return {
    kind: 'review-opened',
    key: id,
    to: 'operator',
    subject: `Review ${id}: ${proposal || review.defaults ? 'a second person must approve' : `please check ${file ?? 'the figures'}`}`,
    blocks: [
      paragraph(reason, 'alert'),
      fields(
        ['Review', id],
        ...(file ? [['File', placeOf(review)] as const] : []),
        ...(broughtBy.length > 0 ? [['Brought by', broughtBy.join(', ')] as const] : []),
      ),
      ...(review.defaults ? waterfalls : effects(concerned, baselines)),
      ...(waitsUntil && review.restrains?.length !== 0
        ? [paragraph(`Their notices wait until ${formatMoment(waitsUntil)}, and then go by themselves.`, 'alert')]
        : []),
      paragraph(`If it is right: ballast approve ${id} --reason TEXT. If it is wrong: ${remedy}.`),
    ],
  };
}

function effects(rows: readonly Requirement[], baselines: ReadonlyMap<string, Baseline>): Block[] {
  if (rows.length === 0) return [];
  const cells = rows.slice(0, MOST_ROWS).map((row) => {
    const before = baselines.get(callKey(row));
    return [
      row.member,
      [row.account ?? [], row.pool ?? []].flat().join(', '),
      before?.required ?? '',
      row.required,
      before?.collateral ?? '',
      row.collateral,
      row.shortfall,
    ];
  });
  const amounts = ['Required before', 'Required now', 'Held before', 'Held now', 'Shortfall now'].map(numeric);
  return [
    heading('The effect on each member'),
    table(['Member', 'Account', ...amounts], cells),
    ...(rows.length > MOST_ROWS ? [paragraph(`And ${rows.length - MOST_ROWS} more.`, 'quiet')] : []),
    paragraph(
      'While the review is open, none of their calls is closed or reduced, no release is allowed and no credit limit is raised.',
    ),
  ];
}
