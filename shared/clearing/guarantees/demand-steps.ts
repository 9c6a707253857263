import { groupBy } from '../../core/collections.ts';
import { type Block, heading, numeric, paragraph, table } from '../../core/document.ts';
import { decimal, formatMoney, type Money } from '../../core/money.ts';
import { type Change, change } from '../commitments/commitments.ts';
import { conventions } from '../datasets.ts';
import type { Findings } from '../findings.ts';
import type { Context } from '../market.ts';
import { holderOf } from '../members/holder.ts';
import type { Proceeding } from '../members/membership.ts';
import { concerns } from '../missing/gaps.ts';
import type { Notice } from '../notices/notice.ts';
import { houseOn, isBankedOn } from '../payments/house.ts';
import { type BankDemand, demandTitle, letterToBank, STAGE_WORDS } from './demand.ts';
import type { Demanded } from './demands.ts';
import { demandedLetter, demandPaidLetter, demandWithdrawnLetter } from './letters.ts';
import { asDemanded } from './payouts.ts';
import { BANK_DEMAND } from './told.ts';

function withLetter(
  { context, payTo }: Proceeding,
  demand: BankDemand,
  key: string,
  subject: string,
  lead: string,
): Notice {
  const { facts, roster, market, today } = context;
  const parties = {
    house: houseOn(facts, today)?.name ?? market.title,
    memberName: roster.members.get(demand.member)?.name ?? demand.member,
    payTo,
  };
  return {
    ...{ kind: 'guarantee-demand', key, to: 'operator', subject },
    blocks: [
      paragraph(lead, 'alert'),
      ...(demand.formalities ? [paragraph(demand.formalities)] : []),
      paragraph(
        `To print it: ballast demand ${demand.guarantee} letter --market ${market.name}, or the desk's page of guarantees.`,
      ),
      heading(demandTitle(demand)),
      ...letterToBank(demand, parties),
    ],
  };
}

function toMake(run: Proceeding, demand: BankDemand): Notice {
  const { calendar, today, market } = run.context;
  const { id, guarantee, amount, demandBy, bankDays } = demand;
  const isLast = demandBy !== null && calendar.addWorkingDays(today, 1) >= calendar.workingDayOnOrBefore(demandBy);
  const by = demandBy ? ` by ${demandBy}` : '';
  return withLetter(
    ...[run, demand, `${id} ${amount} ${isLast}`],
    `${isLast ? 'Last chance: demand' : 'Demand'} ${formatMoney(amount)} under guarantee ${guarantee}${by}`,
    `The default ${demand.default} draws ${formatMoney(amount)} under ${guarantee}. Sign the letter below, and see that the bank has it${by}. It then has ${bankDays} working days. Record the day with: ballast demand ${guarantee} make --market ${market.name}`,
  );
}

const tooLateText = ({ guarantee, amount, demandBy, default: id }: BankDemand): string =>
  `${guarantee} expired on ${demandBy} with no demand on record, and the default ${id} counts ${formatMoney(amount)} under it. If it was demanded in time, record that day. If not, give it proceeds of 0, and the later layers bear it.`;

const tooLate = (demand: BankDemand): Notice => ({
  ...{ kind: 'guarantee-at-risk', key: `${demand.id} past`, to: 'operator' },
  subject: `Guarantee ${demand.guarantee} of ${demand.member} has expired with no demand`,
  blocks: [paragraph(tooLateText(demand), 'alert')],
});

const bankIsLate = ({ id, guarantee, issuer, amount, paid, bankDueOn }: BankDemand): Notice => ({
  ...{ kind: 'demand-unpaid', key: id, to: 'operator', subject: `The bank has not paid under guarantee ${guarantee}` },
  blocks: [
    paragraph(
      `${issuer ?? 'The bank'} had until ${bankDueOn} to pay, and ${formatMoney(decimal(amount).minus(paid))} has not arrived. Chase it, and keep the guarantee.`,
      'alert',
    ),
  ],
});

function received({ facts }: Context, demand: BankDemand, amount: Money): Notice {
  const { id, guarantee, paid, paidOn } = demand;
  const use = demand.default
    ? `It meets the default ${demand.default}, which has counted it already.`
    : demand.takenOver
      ? `${formatMoney(demand.takenOver.amount)} of the demand meets a default, which has counted it already. Any rest is the holder's cash.`
      : isBankedOn(facts, paidOn ?? '')
        ? "The guarantee is that much less, and what the bank's statement shows is the holder's cash."
        : facts.all(conventions).at(-1)?.collateral === 'full-list'
          ? "The guarantee is that much less. The money counts as the holder's cash once your list of collateral shows it."
          : "The guarantee is that much less, and the money counts as the holder's cash. Do not enter it as a deposit too.";
  return {
    ...{ kind: 'demand-paid', key: `${id} ${paid}`, to: 'operator' },
    subject: `${formatMoney(amount)} has arrived under guarantee ${guarantee}`,
    blocks: [paragraph(`The bank has paid ${formatMoney(paid)} of ${formatMoney(demand.amount)}. ${use}`, 'good')],
  };
}

function moveOn(run: Proceeding, demand: BankDemand, since: string): Change[] {
  const { commitments, today } = run.context;
  const { id, member, account, guarantee, amount, paid, paidOn, demandedOn, bankDueOn } = demand;
  const was = commitments.get(BANK_DEMAND, id)?.terms;
  if (demand.stage === 'to-make' || (was?.amount === amount && was.paid === paid)) return [];
  const rise = decimal(paid).minus(was?.paid ?? 0);
  const lead = `The demand is on record as reaching the bank on ${demandedOn}, which then has until ${bankDueOn}. If it has yet to go, sign and send the letter below.`;
  const subject = `Demand of ${formatMoney(amount)} under guarantee ${guarantee}`;
  const letters = rise.gt(0)
    ? [demandPaidLetter(demand), received(run.context, demand, rise.toFixed(2))]
    : was?.amount === amount
      ? []
      : [
          demandedLetter(demand),
          ...(demand.default ? [] : [withLetter(run, demand, `${id} ${amount}`, subject, lead)]),
        ];
  const outside = !demand.default && demandedOn && { holder: holderOf(demand), guarantee, demandedOn };
  const stood = outside ? asDemanded(run.context, outside, [amount, paid])?.amount : undefined;
  return [
    change(BANK_DEMAND, {
      ...{ id, holder: { member, account }, amount, terms: { guarantee, amount, paid, paidOn, on: today, stood } },
      event: rise.gt(0) ? 'paid' : rise.lt(0) ? 'payment undone' : 'demanded',
      cause: `The bank has paid ${formatMoney(paid)} of it.`,
      letters: demand.stage === 'paid' && (paidOn ?? today) < since ? [] : letters,
    }),
  ];
}

export const demandsTable = (rows: readonly BankDemand[]): Block =>
  table(
    [
      'Member',
      'Guarantee',
      numeric('Demanded (EUR)'),
      numeric('Paid'),
      'Stage',
      'Last day to demand',
      "Bank's deadline",
    ],
    rows.map((one) => [
      ...[one.member, one.guarantee, one.amount, one.paid, STAGE_WORDS[one.stage]],
      ...[one.demandBy ?? '', one.bankDueOn ?? ''],
    ]),
  );

/** Follows each demand from its letter to the bank's payment. */
export function followDemands(
  run: Proceeding,
  { all, warnings }: Demanded,
  since: string,
): Findings<{ guaranteeDemands: BankDemand[] }> {
  const { commitments, gaps, today } = run.context;
  const ids = new Set(all.map(({ id }) => id));
  const withdrawn = commitments.of(BANK_DEMAND).flatMap(({ id, holder, terms }): Change[] => {
    if (ids.has(id) || !holder || concerns(gaps, holder)) return [];
    // A demand whose day is corrected is another row, and the member hears of that.
    const isReplaced = all.some((one) => one.guarantee === terms.guarantee && one.member === holder.member);
    const letters = isReplaced ? [] : [demandWithdrawnLetter(holder, terms.guarantee, id)];
    return [
      change(BANK_DEMAND, {
        id,
        holder,
        terms: undefined,
        event: 'withdrawn',
        cause: 'It is no longer on file.',
        letters,
      }),
    ];
  });
  const changes = [...all.flatMap((demand) => moveOn(run, demand, since)), ...withdrawn];
  const after = commitments.after(changes);
  const shown = all.filter(
    ({ id, stage }) => stage !== 'paid' || (after.get(BANK_DEMAND, id)?.terms.on ?? today) >= today,
  );
  const mayBePaid = (demand: BankDemand): boolean =>
    concerns(
      gaps.filter(({ money }) => money),
      demand,
    );
  const isTooLate = ({ stage, demandBy }: BankDemand): boolean => stage === 'to-make' && (demandBy ?? today) < today;
  const title = 'Demands under guarantees';
  return {
    warnings: [...warnings, ...shown.filter(isTooLate).map(tooLateText)],
    ...{ changes, sections: { guaranteeDemands: shown } },
    notices: run.isRepeat
      ? []
      : shown.flatMap((one) =>
          one.stage === 'to-make'
            ? isTooLate(one)
              ? tooLate(one)
              : toMake(run, one)
            : one.stage === 'late' && !mayBePaid(one)
              ? bankIsLate(one)
              : [],
        ),
    exhibits: [
      ...(shown.length > 0 ? [{ title, blocks: [demandsTable(shown)] }] : []),
      ...[...groupBy(shown, ({ member }) => member)].map(([member, own]) => ({
        title,
        member,
        blocks: [demandsTable(own)],
      })),
    ],
  };
}
