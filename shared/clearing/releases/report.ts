import { groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { type Block, list, numeric, table } from '../../core/document.ts';
import { type Explanation, figure, finding, sourcesOf } from '../../core/explanation.ts';
import { formatMoney, type Money, money, type Numeric } from '../../core/money.ts';
import { asMoney, say, type Text } from '../../wording/draft.ts';
import { english } from '../../wording/voice.ts';
import type { Exhibit } from '../market.ts';
import { type CoverTest, type ReleaseTerms, stillToGo } from './commitment.ts';
import { answerWord } from './decide.ts';
import { collateralLeft } from './judge.ts';
import { goneOf } from './progress.ts';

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

interface Asked {
  readonly guarantee: string | null;
  readonly amount: Numeric;
}

export const wordsFor = ({ guarantee, amount }: Asked): Text =>
  guarantee === null ? say('release-cash', { amount: asMoney(amount) }) : say('release-guarantee', { id: guarantee });

export const whatOf = (asked: Asked): string => english(wordsFor(asked));

export const toGo = (terms: ReleaseTerms): string => whatOf({ ...terms, amount: money(stillToGo(terms)) });

export const letterKeyOf = (one: Pick<Release, 'id' | 'account' | 'requestedOn' | 'guarantee' | 'amount'>): string =>
  JSON.stringify([one.id, one.account, one.requestedOn, whatOf(one)]);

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
