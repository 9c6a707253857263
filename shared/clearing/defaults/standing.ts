import { memoize } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import type { Sourced } from '../../core/explanation.ts';
import { decimal, type Money } from '../../core/money.ts';
import type { Context } from '../market.ts';
import { holderOfAccount } from '../members/roster.ts';
import { defaults } from './datasets.ts';
import { allDefaults, type DefaultTerms, demandsIn, drawsOf, realisedOn } from './terms.ts';
import { Waterfall } from './waterfall.ts';

/** The day from which a default's account is as any other, once the operator has given one. */
export const endOf = ({ facts }: Context, { row }: Pick<DefaultTerms, 'row'>): Day | undefined =>
  (facts.all(defaults).find(({ id }) => id === row.id) ?? row).ended_on;

/** The defaults that have been carried out by today, and not withdrawn. */
export const defaultsMade = memoize(({ commitments, today }: Context): DefaultTerms[] =>
  allDefaults(commitments).filter(({ row }) => realisedOn(row) <= today && decimal(row.amount).gt(0)),
);

/** Each account whose call a default has replaced, with that default's id. */
export const accountsInDefault = memoize(
  (context: Context): ReadonlyMap<string, string> =>
    new Map(
      defaultsMade(context).flatMap((terms) =>
        terms.account && context.today < (endOf(context, terms) ?? '9') ? [[terms.account, terms.row.id]] : [],
      ),
    ),
);

/** While a default of its own has not been ended, or still owes anything. */
export const isInDefault = (context: Context, member: string): boolean =>
  defaultsMade(context).some((terms) => {
    const { row, account = '' } = terms;
    const isOwn = [row.member, holderOfAccount(context.roster, account)?.member].includes(member);
    return isOwn && (accountsInDefault(context).has(account) || new Waterfall(terms, context.today).debt.gt(0));
  });

export interface GuaranteeDemand {
  readonly default: string;
  readonly member: string;
  readonly account: string | null;
  readonly guarantee: string;
  readonly issuer: string | undefined;
  readonly expiresOn: Day | undefined;
  readonly amount: Money;
  readonly on: Day;
  /** The default's row. */
  readonly source: Sourced;
}

/** What the defaults have drawn under each guarantee. */
export const demandsOf = (context: Context): GuaranteeDemand[] =>
  defaultsMade(context).flatMap((terms) =>
    demandsIn(drawsOf(terms)).map(({ guarantee, amount, draw: { item, day } }) => ({
      ...{ default: terms.row.id, member: item.member ?? terms.row.member, account: item.account ?? null },
      ...{ guarantee, issuer: item.issuer, expiresOn: item.expires_on, amount, on: day },
      source: { file: terms.row.file, line: terms.row.line },
    })),
  );
