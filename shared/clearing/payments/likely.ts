import { distinct } from '../../core/collections.ts';
import { decimal } from '../../core/money.ts';
import type { Call } from '../commitments/call.ts';
import type { Context } from '../market.ts';
import { holderOf } from '../members/holder.ts';
import { names, type Unmatched } from './attribute.ts';
import { couldUndo } from './reversals.ts';
import type { Owned } from './rules.ts';
import { isMembers } from './rules.ts';

/** A hint for the operator: by the payer's account, then by a name in the text, then by the amount. */
export function likelyHolder(
  { market, roster, facts }: Context,
  payment: Unmatched,
  calls: readonly Call[],
  owned: readonly Owned[],
): string | null {
  const text = `${payment.text} ${payment.counterparty ?? ''}`;
  const size = decimal(payment.amount).abs();
  const holdersOf = (member: string): string[] =>
    market.payments?.perMember ? [member] : roster.accountsOf(member).map(({ account }) => account);
  const byAmount = payment.isReversal
    ? owned.filter((one) => !isMembers(one.owner.purpose) && couldUndo(payment, one)).map(({ owner }) => owner.id)
    : decimal(payment.amount).isNeg()
      ? (facts.loaded.get('releases')?.rows ?? []).flatMap((row) =>
          size.eq(String(row.amount ?? 0)) ? String(row.account ?? row.member) : [],
        )
      : calls.filter((call) => [call, ...call.tranches].some(({ amount }) => size.eq(amount))).map(holderOf);
  const clues = [
    owned
      .filter(
        (one) =>
          !isMembers(one.owner.purpose) &&
          one.counterpartyAccount &&
          one.counterpartyAccount === payment.counterpartyAccount,
      )
      .map(({ owner }) => owner.id),
    [
      ...calls.filter(({ id }) => names(text, id)).map(holderOf),
      ...roster.accounts.flatMap(({ account, member }) =>
        names(text, account) ? (market.payments?.perMember ? member : account) : [],
      ),
    ],
    [...roster.members.values()]
      .filter(({ member, name }) => names(text, member) || text.toUpperCase().includes(name.toUpperCase()))
      .flatMap(({ member }) => holdersOf(member)),
    byAmount,
  ].map(distinct);
  const narrowed = clues.map((ids) => (ids.length > 1 ? ids.filter((id) => byAmount.includes(id)) : ids));
  return narrowed.find((ids) => ids.length === 1)?.[0] ?? null;
}
