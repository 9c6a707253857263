import { sortBy } from '../../../core/collections.ts';
import { addDays } from '../../../core/day.ts';
import { decimal, formatMoney, max, sum } from '../../../core/money.ts';
import type { Change } from '../../commitments/commitments.ts';
import type { Requirement } from '../../cover/requirement.ts';
import { collateral } from '../../datasets.ts';
import { type Findings, gather } from '../../findings.ts';
import { contributions } from '../../funds/datasets.ts';
import type { Assessment, Context } from '../../market.ts';
import type { Crossings } from '../../scenarios/share.ts';
import { moveDefaults } from '../changes.ts';
import { defaults, proceeds, unpaid } from '../datasets.ts';
import { openDefaults } from '../files.ts';
import { firstRun } from '../news.ts';
import { reportDefaults } from '../report.ts';
import type { Procedure } from '../rules.ts';
import { accountsInDefault, endOf } from '../standing.ts';
import { allDefaults, allDraws, contentOf, DEFAULT, realisedOn } from '../terms.ts';
import { followUnpaid } from '../unpaid.ts';
import { type Pledged, sizeOf, Vault } from '../vault.ts';
import { stillOwing, Waterfall } from '../waterfall.ts';
import { unrestoredOn } from './bearers.ts';
import { blocksMissing } from './blocking.ts';
import { houseProcedure } from './procedure.ts';
import type { HouseDefaultRules } from './rules.ts';

/** A loss that is yet to be shared rests on every member's fund balance. Once it is in the ledger, it stands. */
export const defaultCrossings: Crossings = {
  datasets: [defaults],
  commitments: [DEFAULT],
  needsEveryone: (context) => openDefaults(context, {}).length > 0,
};

/** A market's rules, which see its defaults as this run has carried them out. */
export function withDefaults<Result extends Assessment>(
  rules: HouseDefaultRules,
  assess: (context: Context) => Result,
) {
  return (given: Context): Result => {
    const warnings: string[] = [];
    const procedure = houseProcedure(given, rules, (text) => warnings.push(`${text}.`));
    const moved = moveDefaults(procedure);
    const commitments = given.commitments.after(moved.changes);
    const context = commitments === given.commitments ? given : { ...given, commitments, assessed: undefined };
    const own = assess(context);
    const inDefault = accountsInDefault(context);
    const marked = <Row extends Requirement>(row: Row): Row =>
      inDefault.get(row.account ?? '') === row.inDefault
        ? row
        : { ...row, inDefault: inDefault.get(row.account ?? '') };
    const requirements = own.requirements.map(marked);
    return {
      ...own,
      requirements,
      ...(own.otherCover && { otherCover: own.otherCover.map(marked) }),
      ...gather(
        { ...moved, warnings },
        { changes: firstRun(given) },
        followUnpaid(context),
        blocksMissing(context),
        own,
        report(procedure, context, requirements, own.changes),
      ),
    };
  };
}

function report(
  procedure: Procedure,
  context: Context,
  requirements: readonly Requirement[],
  made: readonly Change[],
): Findings {
  const { today, commitments } = context;
  const all = allDefaults(commitments).filter(({ row }) => realisedOn(row) <= today);
  if (all.length === 0) return { sections: { defaults: [] }, warnings: waiting(context) };
  const lacking = unrestoredOn({ ...context, commitments: commitments.after(made) }, all, today);
  // What a member has paid in again meets its earliest loss first.
  const waterfalls = sortBy(all, ({ row }) => realisedOn(row))
    .reverse()
    .map((terms) => {
      const waterfall = new Waterfall(terms, today, lacking);
      for (const part of waterfall.liabilities.values())
        if (!part.isGone)
          lacking.set(part.member, max(decimal(lacking.get(part.member) ?? 0).minus(stillOwing(part)), 0));
      return waterfall;
    })
    .reverse();
  const found = reportDefaults(procedure, waterfalls, ({ account = '' }) => accountsInDefault(context).has(account));
  const ends = new Map(all.map((terms) => [terms.row.id, endOf(context, terms)]));
  return {
    ...found,
    sections: { defaults: found.sections?.defaults.map((one) => ({ ...one, endedOn: ends.get(one.id) ?? null })) },
    warnings: [
      ...waiting(context),
      ...waterfalls.flatMap((waterfall) => looseEnds(context, waterfall, requirements)),
      ...typedOver(context),
      ...ownDebits(context),
    ],
  };
}

function waiting({ facts, commitments, today }: Context): string[] {
  if (commitments.asTheyStood) return [];
  return facts.all(defaults).flatMap((row) => {
    const known = commitments.get(DEFAULT, row.id)?.terms.row;
    const what = known ? 'The change to default' : 'Default';
    return row.defaulted_on > today || (known && contentOf(known) === contentOf(row))
      ? []
      : `${what} ${row.id} of ${row.member} is not carried out yet: see what is missing, and the open reviews.`;
  });
}

function looseEnds(
  context: Context,
  { row, account, debt, shared }: Waterfall,
  rows: readonly Requirement[],
): string[] {
  const own = rows.find((one) => one.account === account);
  const cash = sum(own?.holdings.flatMap(({ kind, value }) => (kind === 'cash' ? value : [])) ?? []);
  const paid = context.facts
    .all(unpaid)
    .find(
      (one) =>
        one.account === account && one.settlement_day <= row.defaulted_on && (one.paid_on ?? '') > row.defaulted_on,
    );
  const owes = `default ${row.id} still owes ${formatMoney(debt)}`;
  return [
    own?.inDefault === row.id && decimal(own.shortfall).gt(0)
      ? `${formatMoney(own.shortfall)} of the shortfall of ${account} is not called: it is in default. See that the amount of ${row.id} includes all that it will owe, or give that default an ended_on.`
      : [],
    debt.gt(0) && cash.gt(0)
      ? `${account} holds ${formatMoney(cash)} in cash, and ${owes}. To use it, record a recovery, and take it off the account's cash.`
      : [],
    debt.gt(0) && paid
      ? `${paid.file}, line ${paid.line}, has a payment of ${paid.paid_on}, and ${owes}. Only a row in recoveries reaches those who bore the loss.`
      : [],
    shared.gt(0) && debt.gt(0) && context.facts.all(contributions).length === 0
      ? `No fund balances are on file, so default ${row.id} takes each member to hold its share, and nobody is asked to pay in again.`
      : [],
  ].flat();
}

/** No statement says whom a debit has paid, so the operator hears how one of just the realised amount is read. */
function ownDebits(context: Context): string[] {
  const { facts, commitments } = context;
  const rows: readonly Pledged[] = facts.all(collateral);
  const vault = new Vault(rows, allDraws(commitments));
  return rows.flatMap((row) => {
    const { account = '', id, from, isBooked } = row;
    const made = accountsInDefault(context).get(account);
    const was = made && isBooked && from && vault.item(account, id, addDays(from, -1));
    if (!was || facts.all(proceeds).some((one) => one.default === made && one.collateral === id)) return [];
    const fall = sizeOf(was).minus(sizeOf(row));
    return fall.gt(0) && vault.isShownOn(account, id, from, fall)
      ? `The debit of ${formatMoney(fall)} from ${id} of ${account} on ${from} is just what default ${made} has realised, so it is taken to be the house's own. If it went to the member, give what the item fetched in proceeds.`
      : [];
  });
}

/** A row that has been typed over since a realisation may have it taken off a second time. */
function typedOver({ facts, commitments, today }: Context): string[] {
  const draws = allDraws(commitments).filter(({ item }) => !item.isBooked);
  if (draws.length === 0) return [];
  const vault = new Vault<Pledged>(facts.all(collateral), draws);
  return draws.flatMap((draw) => {
    const { item, day } = draw;
    const now = vault.item(item.account ?? '', item.id, today);
    return now && now.from === item.from && !sizeOf(now).eq(sizeOf(item)) && vault.drawsOn(now).includes(draw)
      ? `Collateral ${item.id} of ${item.account} stood at ${sizeOf(item)} when it was realised on ${day}, and the file now says otherwise of that day. Ballast deducts the realisation itself: restore the row, and state a new balance in a row with from. If the item fetched less, say so in proceeds.`
      : [];
  });
}
