import { fields, paragraph } from '../../core/document.ts';
import { type Decimal, decimal, formatMoney, ZERO } from '../../core/money.ts';
import { type Change, change, type Kind } from '../commitments/commitments.ts';
import { ARREARS, arrearsOf } from '../defaults/arrears.ts';
import type { Findings } from '../findings.ts';
import type { Proceeding } from '../members/membership.ts';
import type { Notice } from '../notices/notice.ts';
import type { Position } from './dues-terms.ts';
import { positionsOf } from './positions.ts';

/** What the last run saw of a member's money in the fund. */
export const FUND_BALANCE: Kind<Pick<Position, 'held' | 'lost'>> = { name: 'fund-balance' };

/** Why a member's balance should not have fallen, if it should not. */
function objectionTo(run: Proceeding, member: string, { share, held }: Position): string | undefined {
  const lack = decimal(share).minus(held);
  if (lack.gt(0)) return `That leaves it ${formatMoney(lack)} short of its share`;
  const arrears = arrearsOf(run.context, member);
  return arrears && `It was to get no refund, since ${ARREARS[arrears]}`;
}

const debitAlert = (member: string, fall: Decimal, { share, held }: Position, objection: string): Notice => ({
  ...{ kind: 'fund-debit', key: `${member} ${held}`, to: 'operator' },
  subject: `The default fund balance of ${member} has fallen by ${formatMoney(fall)}`,
  blocks: [
    paragraph(
      `The balance of ${member} has fallen by ${formatMoney(fall)}: by a debit, a returned payment or a corrected file. ${objection}. Please check that this was meant.`,
      'alert',
    ),
    fields(['Balance now', formatMoney(held)], ['Share', formatMoney(share)]),
  ],
});

/** Records each change of a balance, and reports a fall that is no refund of what lay beyond the share. */
export function followBalances(run: Proceeding): Findings {
  const { context } = run;
  const positionOf = run.rules.fund && !context.commitments.asTheyStood && positionsOf(context);
  if (!positionOf) return {};
  const warnings: string[] = [];
  const changes = [...context.roster.members.keys()].flatMap((member): Change[] => {
    const position = positionOf(member);
    const { held, lost } = position;
    const was = context.commitments.get(FUND_BALANCE, member)?.terms;
    if (was?.held === held && was.lost === lost) return [];
    const fall = was ? decimal(was.held).plus(was.lost).minus(held).minus(lost) : ZERO;
    const objection = fall.gt(0) ? objectionTo(run, member, position) : undefined;
    if (objection)
      warnings.push(`The default fund balance of ${member} has fallen by ${formatMoney(fall)}. ${objection}.`);
    return [
      change(FUND_BALANCE, {
        ...{ id: member, holder: { member, account: null }, terms: { held, lost }, amount: held },
        event: !was ? 'recorded' : decimal(held).lt(was.held) ? 'lowered' : 'raised',
        cause: was ? `It was ${formatMoney(was.held)}.` : 'As the files give it.',
        letters: objection ? [debitAlert(member, fall, position, objection)] : [],
      }),
    ];
  });
  return { changes, warnings };
}
