import type { Call } from '../../clearing/commitments/call.ts';
import { type Instalment, viewOf } from '../../clearing/commitments/call-view.ts';
import type { DayResult, Standing } from '../../clearing/day-result.ts';
import { isCompleteFor } from '../../clearing/day-result.ts';
import { accountPhrase } from '../../clearing/notices/notice.ts';
import { ownerFor } from '../../clearing/payments/references.ts';
import { numeric } from '../../core/document.ts';
import { formatMoney } from '../../core/money.ts';
import { formatMoment } from '../../core/time.ts';
import { poolPhrase } from '../../ledger/letters/call-notice.ts';
import { howToPay } from '../../ledger/letters/for-members.ts';
import { ENGLISH } from '../../wording/voice.ts';
import { exhibitSection, kindText, runPage, shortfallCell } from '../frame.ts';
import { blocksHtml } from '../html/blocks.ts';
import { type Content, html } from '../html/html.ts';
import { bullets, section } from '../html/page.ts';
import { dataTable } from '../html/table.ts';
import { unbroken } from '../html/unbroken.ts';
import { workingTree } from '../html/working.ts';
import { type Lapse, lapsesOf } from '../lapses.ts';
import type { Report } from '../report.ts';
import { usageMeter } from '../usage.ts';
import { accountSection } from './account.ts';
import { cashRule, type Statement } from './statement.ts';

// What is missing is not said: it may name other members.
const INCOMPLETE = html`<p class="alert"><b>Provisional: some data for this day is missing.</b> Your requirement may be higher than shown, and no call is closed or reduced until the data is complete.</p>`;

const KEY = html`<span class="tag">assumed</span> marks a value or a rule that the rulebook does not give.`;

export function statementPage(report: Report, statement: Statement): string {
  const { result } = report;
  const { member, name, requirements, exhibits } = statement;
  return runPage(
    report,
    { kicker: `${result.title} statement · ${member}`, name, member },
    [
      !isCompleteFor(result, { member, account: null }) && INCOMPLETE,
      position(report, statement),
      lapsesOf(result, requirements).map((lapse) => lapseCaution(result, lapse)),
      requirements.length > 1 && summary(requirements),
      requirements.map((row, index) => accountSection(report, row, index)),
      requirements.length > 0 && section('How it was worked out', requirements.map(workings)),
      exhibits.map(exhibitSection),
    ],
    requirements.length > 0 && KEY,
  );
}

function position({ result, standing }: Report, { member, requirements, calls, met }: Statement): Content {
  const closed = met.map((call) => html`<p class="good">Margin call ${call.id}${poolPhrase(call)} is closed.</p>`);
  const rows = new Map(requirements.map((row) => [row.account, row]));
  // A page that is not what members were told asks for no money. None has a code to scan, as its amount soon goes stale.
  const payment = (call: Call): Content =>
    !standing && blocksHtml(ENGLISH.blocks(howToPay(result.market, result.payTo, { owner: ownerFor(call) })), 3);
  const open = calls.map((call) => [demand(call, call.pool ? undefined : rows.get(call.account)), payment(call)]);
  if (open.length > 0) return [open, closed];
  if (requirements.length === 0) return [closed, html`<p>No requirement was worked out for you on this day.</p>`];
  return [
    closed,
    isCompleteFor(result, { member, account: null }) &&
      requirements.every(({ shortfall }) => shortfall === '0.00') &&
      html`<p class="good">Your collateral meets the requirement. No margin call is open.</p>`,
  ];
}

function demand(call: Call, row?: Standing): Content {
  const { id, currency, openedOn } = call;
  const { toPay, inCash, posted, instalments } = viewOf(call);
  const [first, second] = instalments;
  const shown = (amount: string): string => formatMoney(amount, currency);
  const by = ({ state, due }: Instalment): string =>
    `${state === 'overdue' ? 'due since' : 'due by'} ${formatMoment(due)}`;
  return html`
    <div class="alert">
      <b>${first?.state === 'overdue' ? 'Overdue margin call' : 'Margin call'}${poolPhrase(call)}: ${unbroken(shown(toPay) + (first && !second ? `, ${by(first)}` : ''))}.</b>
      ${inCash !== '0.00' && ` ${cashRule(row)}: ${shown(inCash)} of this.`}
      ${call.posted && ` We have received ${shown(posted)} more, which is taken off once the figures are confirmed.`}
      ${second && bullets(instalments.map((one) => unbroken(`${shown(one.amount)} ${one.state === 'overdue' ? 'overdue since' : 'by'} ${formatMoment(one.due)}, for ${one.basis}`)))}
      <small>Call ${id}, opened on ${unbroken(openedOn)}</small>
    </div>`;
}

function lapseCaution({ currency }: DayResult, lapse: Lapse): Content {
  const { row, holding, lastDay, shortfall } = lapse;
  const text = `${kindText(holding.kind)} ${holding.id}${accountPhrase(row.account)} stops counting after ${lastDay}. At today's requirement you would then be short by ${formatMoney(shortfall, currency)}.`;
  return shortfall !== '0.00' && html`<p class="caution">${unbroken(text)}</p>`;
}

function summary(requirements: readonly Standing[]): Content {
  return dataTable(
    [{ title: 'Account', prose: true }, ...['Required', 'Collateral', 'Shortfall', 'Use'].map(numeric)],
    requirements.map((row, index) => [
      html`<a href="#account-${index}">${row.account ?? row.member}</a>`,
      ...[row.required, row.collateral, shortfallCell(row.shortfall), usageMeter(row)],
    ]),
  );
}

const workings = ({ account, explanation }: Standing): Content => [
  account !== null && html`<h3>Account ${account}</h3>`,
  workingTree(explanation),
];
