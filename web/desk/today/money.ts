import { viewOf } from '../../../shared/clearing/commitments/call-view.ts';
import type { PaymentSections } from '../../../shared/clearing/payments/report.ts';
import { decimal, formatMoney, grouped, money } from '../../../shared/core/money.ts';
import { doubtOf } from '../../../shared/reports/doubt.ts';
import { kindText } from '../../../shared/reports/frame.ts';
import { lapsesOf } from '../../../shared/reports/lapses.ts';
import { facts, timeIn } from '../../pages/pieces.ts';
import { paymentForm } from '../actions.ts';
import { holderText } from '../cover-table.ts';
import { callPath, memberPath } from '../links.ts';
import { plain } from '../words.ts';
import type { Item, ItemSource } from './item.ts';

export const callItems: ItemSource = ({ market, result }) =>
  (result?.calls ?? []).flatMap((call): Item[] => {
    const { id, member, stage, disputedOn, currency } = call;
    const isLate = stage === 'overdue';
    if (!result || !(isLate || disputedOn)) return [];
    const { overdue, toPay } = viewOf(call);
    const detail = [
      `${isLate ? 'It was' : 'It is'} due by ${timeIn(market, call.due)}.`,
      isLate && overdue !== toPay && ` ${formatMoney(toPay, currency)} is to pay in all.`,
      disputedOn && ` It has been disputed since ${disputedOn}.`,
    ];
    return [
      {
        ...{ urgency: isLate ? 'now' : 'today', kind: 'Margin call', member, detail },
        ...{ title: `${isLate ? 'Overdue' : 'Disputed'}: ${holderText(call)}`, href: callPath(market, id) },
        ...{ amount: isLate ? overdue : toPay, currency, doubt: doubtOf(result, call) },
      },
    ];
  });

type Release = Record<'id' | 'member' | 'returnOn' | 'decision', string> &
  Partial<Record<'collateral' | 'amount' | 'amountToReturn' | 'quantityMwh' | 'quantityToReturnMwh', string | null>>;

export const releaseItems: ItemSource = ({ book, result }) =>
  ((result?.sections as { releases?: Release[] } | undefined)?.releases ?? [])
    .filter(({ decision }) => decision === 'allowed')
    .map(({ id, member, collateral, returnOn, ...size }): Item => {
      const text = (euros?: string | null, mwh?: string | null) =>
        mwh ? `${grouped(mwh)} MWh` : euros && grouped(euros);
      const allowed = text(size.amount, size.quantityMwh);
      const left = text(size.amountToReturn, size.quantityToReturnMwh) ?? allowed;
      return {
        ...{ urgency: returnOn <= (book.latest?.today ?? '') ? 'today' : 'soon', kind: 'Release', member },
        title: `To return to ${member}${left ? `: ${left}` : ''}${collateral ? `, from item ${collateral}` : ''}`,
        amount: size.amountToReturn ?? size.amount ?? undefined,
        detail: `Release ${id} is allowed${left === allowed ? '' : ` for ${allowed}, of which a part has left`}, and is due back on ${returnOn}. It ends when the collateral shows that it has left.`,
      };
    });

export const paymentItems: ItemSource = ({ result, draw }) =>
  Promise.all(
    ((result?.sections as PaymentSections | undefined)?.payments?.unmatched ?? []).map(async (entry): Promise<Item> => {
      const { id, amount, currency, bookedOn, likely, canCount } = entry;
      const isOurs = currency === result?.currency;
      // A member that has paid is being chased until this is assigned.
      const mayMeetCall = result?.calls.some(({ member, account }) => likely && [member, account].includes(likely));
      return {
        ...{ urgency: mayMeetCall ? 'now' : 'today', kind: 'Unmatched payment' },
        title: `${grouped(amount)} ${currency}, booked on ${bookedOn}`,
        amount: isOurs ? money(amount) : undefined,
        detail: facts(
          ['Why', plain(entry.why)],
          ['Other party', entry.counterparty ?? ''],
          ['Text', entry.text],
          ['Likely holder', likely ?? ''],
        ),
        action: await draw(paymentForm, { entry: id, only: canCount ? undefined : 'dismiss' }),
      };
    }),
  );

/** Only a lapse that would leave its holder shorter than it is. */
export const lapseItems: ItemSource = ({ market, result }) =>
  (result ? lapsesOf(result) : []).flatMap(({ row, holding, lastDay, shortfall: amount }): Item[] => {
    if (!result || decimal(amount).lte(row.shortfall)) return [];
    return [
      {
        ...{ urgency: 'soon', kind: 'Lapse', member: row.member, href: memberPath(market, row.member) },
        ...{
          title: `${kindText(holding.kind)} ${holding.id} counts until ${lastDay}`,
          amount,
          doubt: doubtOf(result, row),
        },
        detail: `${holderText(row)} is then short by this much at today's requirement, unless it posts more.`,
      },
    ];
  });
