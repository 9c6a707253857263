import type { Call } from '../../../clearing/commitments/call.ts';
import type { Findings } from '../../../clearing/findings.ts';
import type { Context } from '../../../clearing/market.ts';
import type { Notice } from '../../../clearing/notices/notice.ts';
import { numeric, table } from '../../../core/document.ts';
import { formatMoney, money, sum } from '../../../core/money.ts';
import { asMoney, table as draftTable, paragraph, say } from '../../../wording/draft.ts';
import { invoiceWords } from '../../../wording/invoices.ts';
import { balancesOn, invoiceName, isDebit } from '../invoices.ts';
import { representatives } from '../representatives.ts';

/** Section 4: what a member is owed from settlements is withheld until it has met its call. */
export function credits(context: Context, calls: readonly Call[]): Findings {
  const concerned = calls.flatMap((call) => {
    const invoices = representatives(context).get(call.member)?.invoices ?? [];
    const unpaid = [...balancesOn(invoices, context.today)]
      .filter(([invoice, amount]) => !isDebit(invoice) && amount.gt(0))
      .map(([invoice, amount]) => ({ invoice: invoiceName(invoice), amount: money(amount) }));
    return unpaid.length > 0 ? [{ call, unpaid, amount: money(sum(unpaid.map((credit) => credit.amount))) }] : [];
  });
  const withheld = concerned.filter(({ call }) => call.stage !== 'met');
  const notices = concerned.flatMap(({ call, unpaid, amount }): Notice[] => {
    const { member, id } = call;
    const met = call.stage === 'met';
    const listed = draftTable(
      [say('credits-label'), numeric('EUR')],
      unpaid.map((credit) => [invoiceWords(credit.invoice), credit.amount]),
    );
    const [state, facts] = [met ? 'freed' : 'withheld', { amount: asMoney(amount), call: id }] as const;
    const blocks = [paragraph(say(`credits-${state}`, facts)), listed];
    const common = { kind: met ? 'credits-freed' : 'credits-withheld', key: `${id} ${amount}`, blocks };
    return [
      {
        ...common,
        to: { member },
        subject: say(`credits-${state}-subject`, facts),
        blocks: [...blocks, paragraph(say(`credits-${state}-next`))],
      },
      {
        ...common,
        to: 'operator',
        subject: `${met ? 'Pay out' : 'Withhold'} ${formatMoney(amount)} of credits of ${member}`,
      },
    ];
  });
  const rows = withheld.map(({ call, amount }) => [call.member, amount]);
  return {
    notices,
    sections: {
      withheldCredits: withheld.map(({ call, amount, unpaid }) => ({
        member: call.member,
        amount,
        credits: unpaid,
      })),
    },
    exhibits: rows.length > 0 ? [{ title: 'Credits withheld', blocks: [table(['Member', numeric('EUR')], rows)] }] : [],
  };
}
