import { distinct } from '../../core/collections.ts';
import { type Day, daysBetween } from '../../core/day.ts';
import { type Block, fields, numeric, paragraph, table } from '../../core/document.ts';
import { decimal, formatMoney, sum } from '../../core/money.ts';
import type { Call } from '../commitments/call.ts';
import type { Requirement } from '../cover/requirement.ts';
import type { Findings } from '../findings.ts';
import type { Context } from '../market.ts';
import { holderOf } from '../members/holder.ts';
import type { Notice } from '../notices/notice.ts';
import { type Progress, RELEASE_KINDS } from '../releases/progress.ts';
import { attribute, type Unmatched } from './attribute.ts';
import { overdrawn } from './cash.ts';
import { MOST_DAYS_APART } from './entry.ts';
import { bankFrom, bankRows, houseOn } from './house.ts';
import { isInEea } from './iban.ts';
import { likelyHolder } from './likely.ts';
import { breaksIn, type Reconciliation, reconcile } from './reconcile.ts';
import { undebitedReturns } from './returns.ts';
import type { Owned } from './rules.ts';
import { statementsIn } from './statements.ts';

export type UnmatchedEntry = ReturnType<typeof published>;

export interface PaymentSections {
  readonly payments?: { readonly unmatched: readonly UnmatchedEntry[]; readonly reconciliation: Reconciliation | null };
}

/** What the operator must know of the bank's statements, and of what letters lack. */
export function paymentFindings(
  context: Context,
  calls: readonly Call[],
  cover: readonly Requirement[],
): Findings<PaymentSections> {
  const { market, facts, today } = context;
  const lacking = calls.length > 0 ? lettersLack(context) : [];
  const from = bankFrom(facts);
  if (!from) return { warnings: lacking };
  const attributed = attribute(market, facts);
  const unmatched = attributed.unmatched
    .filter(({ bookedOn }) => bookedOn <= today)
    .map((one) => published(one, likelyHolder(context, one, calls, attributed.owned)));
  const reconciliation = reconcile(context, attributed, cover) ?? null;
  const breaks = breaksIn(context).map(({ text }) => text);
  const disputes = statementsIn(bankRows(facts)).flatMap((account) => account.disputes);
  const unasked = attributed.owned.filter((payment) => isUnasked(context, payment));
  return {
    sections: { payments: { unmatched, reconciliation } },
    warnings: [
      ...lacking,
      ...breaks,
      ...disputes,
      ...attributed.owned.flatMap(echoed),
      ...distinct(attributed.owned.flatMap((payment) => referencedOtherwise(payment, today))),
      ...undebitedReturns(context, from, attributed.owned),
      ...(unmatched.length > 0 ? [`Unmatched bank entries: ${unmatched.length}. "ballast payments" lists them.`] : []),
    ],
    notices: [
      ...unmatched.map((entry) => unmatchedNotice(market.name, entry)),
      ...breaks.map((text) => toOperator('statement-missing', text, 'A bank statement is missing', text)),
      ...disputes.map((text) => toOperator('statements-disagree', text, 'Two bank statements disagree', text)),
      ...attributed.owned.flatMap((payment) => repeatedDebit(market.name, payment)),
      ...overdrawn(facts).map(({ holder, on, amount }) =>
        toOperator(
          'debit-beyond-cash',
          `${holder} ${on} ${amount}`,
          `More has left for ${holder} than it held in cash`,
          `On ${on} the bank debited ${formatMoney(amount)} more for ${holder} than the cash that it held in this account. That much is the house's or other members' money, and lowers no other collateral. If it paid out an item that is held elsewhere, such as pledged cash, record that item's return.`,
        ),
      ),
      ...unasked.map(({ id, owner, amount, bookedOn }) =>
        toOperator(
          'debit-without-release',
          id,
          `Money has left ${owner.id} with no release`,
          `${formatMoney(decimal(amount).neg())} left on ${bookedOn} with the reference of ${owner.id}, and no release of that amount was asked for. Its cash is that much less.`,
        ),
      ),
    ],
    exhibits: [
      ...(reconciliation
        ? [{ title: 'The bank against the cash held', blocks: reconciliationBlocks(reconciliation) }]
        : []),
      ...(unmatched.length > 0 ? [{ title: 'Unmatched bank entries', blocks: [unmatchedTable(unmatched)] }] : []),
    ],
  };
}

function lettersLack({ facts, today }: Context): string[] {
  const { name, iban, bic, contact } = houseOn(facts, today) ?? {};
  const lacks = [
    !name && "the house's name",
    !iban && 'an account to pay into',
    !contact && 'a contact',
    iban && !bic && !isInEea(iban) && 'the BIC, which a QR code needs outside the EEA',
  ].filter(Boolean);
  return lacks.length > 0 ? [`Letters go without ${lacks.join(', ')}. Give them in the house dataset.`] : [];
}

function isUnasked({ facts, commitments }: Context, { owner, amount, bookedOn }: Owned): boolean {
  if (owner.purpose !== 'margin' || !decimal(amount).isNeg()) return false;
  const requests = facts.loaded.get('releases')?.rows;
  const asksFor = (row: NonNullable<typeof requests>[number]): boolean =>
    (row.account ?? row.member) === owner.id &&
    (typeof row.amount !== 'string' || decimal(amount).neg().eq(row.amount));
  // A release may be paid in parts.
  const claimed = commitments
    .all()
    .flatMap(({ kind, holder, terms }) =>
      RELEASE_KINDS.includes(kind) && holder && holderOf(holder) === owner.id
        ? ((terms as Progress).returns ?? [])
        : [],
    );
  const isReleased = sum(claimed.flatMap(({ date, size }) => (date === bookedOn ? size : [])))
    .plus(amount)
    .gte(0);
  return requests !== undefined && !requests.some(asksFor) && !isReleased;
}

function published(
  { id, bookedOn, amount, currency, counterparty, text, why, canCount, file, line }: Unmatched,
  likely: string | null,
) {
  return {
    id,
    bookedOn,
    amount,
    currency,
    counterparty: counterparty ?? null,
    text,
    why,
    likely,
    canCount,
    file,
    line,
  };
}

const toOperator = (kind: string, key: string, subject: string, text: string, ...more: Block[]): Notice => ({
  ...{ kind, key, to: 'operator', subject },
  blocks: [paragraph(text, 'alert'), ...more],
});

const echoed = ({ isNotified, aliases = [], amount, bookedOn, owner }: Owned): string[] =>
  isNotified && aliases.length > 0
    ? [
        `${formatMoney(amount)} of ${bookedOn} for ${owner.id} is notified under several references, and counts once until the day's statement shows more.`,
      ]
    : [];

/** Said for as long as a later statement may still show it to be a second payment. */
function referencedOtherwise({ otherReferences = [], whole, amount, bookedOn, owner }: Owned, today: Day): string[] {
  if (otherReferences.length === 0 || bookedOn > today || daysBetween(bookedOn, today) > MOST_DAYS_APART) return [];
  return [
    `${formatMoney(whole ?? amount)} of ${bookedOn} for ${owner.id} is also notified under a bank reference that its statement does not give (${otherReferences.join(', ')}), and counts once. Ask the bank whether that is a second payment: if so, it counts once a statement holds it.`,
  ];
}

function repeatedDebit(market: string, { id, mayRepeat, amount, bookedOn, owner }: Owned): Notice[] {
  if (!mayRepeat || !decimal(amount).isNeg()) return [];
  const text = `Two notifications each take ${formatMoney(decimal(amount).neg())} from ${owner.id} on ${bookedOn}, and both count until the day's statement comes. If they are one payment: ballast payment ${id} dismiss --market ${market} --reason TEXT.`;
  return [toOperator('debit-repeated', id, `A debit of ${owner.id} may be notified twice`, text)];
}

function unmatchedNotice(market: string, entry: UnmatchedEntry): Notice {
  const { id, bookedOn, amount, currency, why, likely, canCount } = entry;
  const command = `ballast payment ${id} ${canCount ? 'assign --to HOLDER, or ' : ''}dismiss, with --market ${market} --reason TEXT`;
  return toOperator(
    'payment-unmatched',
    id,
    `A bank entry of ${amount} ${currency} is unmatched`,
    `${why}, so it is in no member's balance.`,
    fields(
      ['Booked on', bookedOn],
      ['Other party', entry.counterparty ?? 'not given'],
      ['Text', entry.text || 'none'],
      ['Likely holder', likely ?? 'none found'],
      ['File', `${entry.file}, line ${entry.line}`],
    ),
    paragraph(`To settle it: ${command}.`),
  );
}

export const unmatchedTable = (entries: readonly UnmatchedEntry[]): Block =>
  table(
    ['Entry', 'Booked', numeric('Amount'), 'Currency', 'Other party', 'Why', 'Likely holder'],
    entries.map((one) => [
      one.id,
      one.bookedOn,
      one.amount,
      one.currency,
      one.counterparty ?? '',
      one.why,
      one.likely ?? '',
    ]),
  );

export const reconciliationBlocks = ({ on, bankBalance, cashHeld, difference, explained }: Reconciliation): Block[] => [
  table(
    ['Item', numeric('EUR')],
    [
      [`The bank's closing balance of ${on}`, bankBalance],
      ['Cash collateral held for members', cashHeld],
      ['Difference', difference],
      ...explained.map(({ label, amount }) => [`Of which: ${label.charAt(0).toLowerCase()}${label.slice(1)}`, amount]),
    ],
  ),
];
