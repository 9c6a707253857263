import { groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { type Block, fields, list, numeric, paragraph, table, working } from '../../core/document.ts';
import { type Explanation, figure, finding, sourcesOf } from '../../core/explanation.ts';
import { formatMoney, type Money, money } from '../../core/money.ts';
import type { Exhibit } from '../market.ts';
import type { Notice } from '../notices/notice.ts';
import { type CoverTest, type ReleaseTerms, stillToGo } from './commitment.ts';
import { answerWord, type Move } from './decide.ts';
import { collateralLeft } from './judge.ts';
import { goneOf } from './progress.ts';
import { correction, outstandingNotice, resumedNotice, UNDONE } from './reopening.ts';

export interface Release extends Pick<ReleaseTerms, 'id' | 'account' | 'requestedOn' | 'guarantee' | 'amount'> {
  readonly member: string;
  readonly decision: ReleaseTerms['decision'];
  readonly reason?: string;
  readonly returnOn: Day | null;
  /** While it is allowed: what has yet to leave. */
  readonly amountToReturn: Money | null;
  /** What has left of it. */
  readonly amountReturned: Money;
  /** Set while one that was allowed waits. */
  readonly allowedOn?: Day;
  readonly explanation: Explanation;
}

const workings = (test: CoverTest): Explanation[] => [
  finding('Day with the least cover', test.day),
  figure('Margin', test.margin, 'EUR'),
  ...(test.intraday === '0.00' ? [] : [figure('Intraday risk', test.intraday, 'EUR')]),
  figure('Collateral afterwards', collateralLeft(test), 'EUR', {
    parts: [
      figure('Collateral on that day', test.collateral, 'EUR'),
      figure('Less earlier requests', test.earlier, 'EUR'),
      figure('Less this request, as valued', test.asked, 'EUR'),
    ],
  }),
  figure('Required in cash', test.cashRequired, 'EUR'),
  figure('Cash afterwards', test.cashLeft, 'EUR'),
];

export function publish(terms: ReleaseTerms, member: string, article: string, term: Explanation): Release {
  const { id, account, requestedOn, guarantee, amount, decision, reason, source, test } = terms;
  return {
    ...{ id, member, account, requestedOn, guarantee, amount, decision, reason },
    returnOn: decision === 'allowed' ? terms.returnOn : null,
    amountToReturn: decision === 'allowed' ? money(stillToGo(terms)) : null,
    amountReturned: money(goneOf(terms)),
    allowedOn: decision === 'waiting' ? terms.allowed?.on : undefined,
    explanation: finding(`Release request ${id}`, decision, {
      article,
      note: 'Allowed only if the margin and the part of it that must be cash stay covered on each day through the return',
      sources: source && sourcesOf([source]),
      parts: [...(test ? workings(test) : []), term],
    }),
  };
}

export const whatOf = ({ guarantee, amount }: { guarantee: string | null; amount: Money }): string =>
  guarantee === null ? `${formatMoney(amount)} in cash` : `guarantee ${guarantee}`;

export const toGo = (terms: ReleaseTerms): string => whatOf({ ...terms, amount: money(stillToGo(terms)) });

function opening({ event, terms }: Move<ReleaseTerms>, release: Release): Block {
  const what = event === 'returned' ? whatOf(release) : toGo(terms);
  const gone = goneOf(terms).gt(0) ? `We have returned ${formatMoney(goneOf(terms))} of your request. ` : '';
  if (event === 'returned')
    return paragraph(`We have returned ${what}, as you asked. It no longer counts as your collateral.`, 'good');
  if (terms.decision === 'allowed')
    return paragraph(
      `${gone}We will return ${what} on ${release.returnOn}, as you asked. You need do nothing. If your margin is no longer covered by then, we will keep it and tell you so.`,
      'good',
    );
  const verb = event === 'revoked' ? 'can no longer' : 'cannot';
  return paragraph(
    `${gone}We ${verb} release ${gone ? 'the other ' : ''}${what}. ${release.reason}. ${gone ? 'The rest stays in your collateral' : 'Your collateral stays as it is'}, and you may make a new request.`,
    'alert',
  );
}

export const letterKeyOf = (one: Pick<Release, 'id' | 'account' | 'requestedOn' | 'guarantee' | 'amount'>): string =>
  JSON.stringify([one.id, one.account, one.requestedOn, whatOf(one)]);

export function lettersOf(move: Move<ReleaseTerms>, release: Release): Notice[] {
  const { id, member, account, requestedOn, decision } = release;
  const particulars = fields(['Request', id], ['Account', account], ['Requested on', requestedOn]);
  const common = { key: letterKeyOf(release), newsUntil: move.terms.returnOn };
  const preface = move.corrects ? [correction(whatOf(release))] : [];
  const isBack = move.corrects && decision === 'allowed';
  const answer: Notice = {
    ...{ ...common, kind: `release-${decision}`, to: { member }, account },
    subject: `Release request ${id} for ${account}: ${move.event === 'revoked' ? 'no longer allowed' : isBack ? 'not yet returned' : decision}`,
    blocks: [
      ...preface,
      opening(move, release),
      particulars,
      ...(decision === 'returned' ? [] : [working(release.explanation)]),
    ],
  };
  if (isBack)
    return [
      answer,
      outstandingNotice(common.key, `${id} for ${account}`, whatOf(release), toGo(move.terms), move.terms.returnOn),
    ];
  if (move.event === 'allowed again')
    return [
      ...(move.told ? [answer] : []),
      resumedNotice(common.key, `${id} for ${account}`, toGo(move.terms), move.terms.returnOn),
    ];
  const stop = `${toGo(move.terms)} was allowed, and must not go. ${move.corrects ? `${UNDONE} ` : ''}${release.reason}. If it has gone, record that in the collateral file now.`;
  const warning: Notice = {
    ...{ ...common, kind: 'release-revoked', to: 'operator' },
    subject: `Stop release ${id} for ${account}`,
    blocks: [paragraph(`The return of ${stop}`, 'alert'), particulars],
  };
  return move.told ? [answer, ...(move.event === 'revoked' ? [warning] : [])] : [];
}

function overview(shown: readonly Release[]): Block[] {
  const parts = shown.flatMap(({ id, account, decision, amountReturned: gone }) =>
    gone !== '0.00' && decision !== 'returned'
      ? `${id} (${account}): ${formatMoney(gone)} of it has been returned.`
      : [],
  );
  const reasons = shown.flatMap(({ id, account, reason }) => (reason ? `${id} (${account}): ${reason}.` : []));
  return [
    table(
      ['Request', 'Account', 'Collateral', numeric('Amount (EUR)'), 'Decision', 'Return on'],
      shown.map((row) => [
        row.id,
        row.account,
        row.guarantee ?? 'cash',
        row.amount,
        answerWord(row),
        row.returnOn ?? '',
      ]),
    ),
    ...(parts.length + reasons.length > 0 ? [list([...parts, ...reasons])] : []),
  ];
}

export function exhibitsOf(shown: readonly Release[]): Exhibit[] {
  const title = 'Release requests';
  return [
    ...(shown.length > 0 ? [{ title, blocks: overview(shown) }] : []),
    ...[...groupBy(shown, ({ member }) => member)].map(([member, own]) => ({ title, member, blocks: overview(own) })),
  ];
}
