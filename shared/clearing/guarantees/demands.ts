import { groupBy, sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { decimal, formatMoney, type Money, max, min, money, sum, ZERO } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { proceeds } from '../defaults/datasets.ts';
import { defaultsMade, demandsOf } from '../defaults/standing.ts';
import type { TakenOver } from '../defaults/terms.ts';
import { type Holder, holderOf } from '../members/holder.ts';
import { holderOfItem } from '../members/holdings.ts';
import type { Proceeding } from '../members/membership.ts';
import { lapseWarningDays } from '../notices/warning-parameters.ts';
import { attribute, names } from '../payments/attribute.ts';
import { itemsOf } from '../payments/cash.ts';
import { ownerFor, referenceFor } from '../payments/references.ts';
import { DEMAND_PURPOSE } from '../payments/rules.ts';
import { type Item, ownerOf } from '../payments/typed.ts';
import { type DemandRow, demands } from './datasets.ts';
import type { BankDemand } from './demand.ts';
import { paidFor } from './paid-for-defaults.ts';
import { demandId, takenBetween } from './payouts.ts';
import { holderNamed, type Receipt, receiptsOutsideDefault, typedReceipts } from './receipts.ts';

interface Claim extends Holder {
  readonly guarantee: string;
  readonly default: string | null;
  readonly amount: Money;
  /** Its day, or that of its default. */
  readonly on: Day;
  readonly row?: DemandRow;
}

export interface Demanded {
  readonly all: readonly BankDemand[];
  /** Where the rows of `demands` and the defaults do not agree. */
  readonly warnings: readonly string[];
}

function letterOf({ context }: Proceeding, holder: string, id: string): Item | undefined {
  const rows = itemsOf(context.facts).filter(
    (row) => row.kind === 'guarantee' && row.id === id && ownerOf(row) === holder,
  );
  return onDeposit(rows, context.today)[0] ?? rows.at(-1);
}

/** A payment goes to the demands whose guarantee it names, and otherwise to the member's oldest. */
function bookedFor({ context }: Proceeding, claims: readonly Claim[], warnings: string[]): Map<Claim, Receipt[]> {
  const receipts = new Map(claims.map((claim): [Claim, Receipt[]] => [claim, []]));
  const typed = new Set(claims.flatMap(({ member, row }) => (row?.paid_on ? member : [])));
  const open = groupBy(
    sortBy(
      claims.filter(({ row }) => !row?.paid_on),
      ({ on }) => on,
    ),
    ({ member }) => member,
  );
  for (const { owner, amount, bookedOn: on, text, file, line } of attribute(context.market, context.facts).owned) {
    if (owner.purpose !== DEMAND_PURPOSE || on > context.today) continue;
    const own = open.get(owner.id) ?? [];
    const named = own.filter(({ guarantee }) => names(text, guarantee));
    const takers = named.length > 0 ? named : own;
    let left = decimal(amount);
    if (own.length === 0 && !typed.has(owner.id))
      warnings.push(
        `${formatMoney(amount)} came on ${on} for a demand under a guarantee of ${owner.id}, and no default has made one. It is in no member's balance.`,
      );
    for (const claim of takers) {
      const room = max(
        sum((receipts.get(claim) ?? []).map((one) => one.amount))
          .neg()
          .plus(claim.amount),
        0,
      );
      const share = claim === takers.at(-1) ? left : min(left, room);
      if (!share.isZero()) receipts.get(claim)?.push({ on, amount: money(share), file, line });
      left = left.minus(share);
    }
  }
  return receipts;
}

/** What defaults have taken over of the demands outside them, as far as those still stand. */
function partsTakenOver({ context }: Proceeding, { row }: Claim): (TakenOver & { default: string })[] {
  if (!row || row.default) return [];
  const id = demandId({ holder: holderNamed(row), guarantee: row.guarantee, demandedOn: row.demanded_on });
  return defaultsMade(context).flatMap(({ row: { id: made }, takenOver = [] }) =>
    takenOver
      .filter((one) => demandId(one) === id)
      .map((one) => ({ ...one, default: made, amount: money(takenBetween([one], 0, row.amount)) })),
  );
}

function demandOf(run: Proceeding, claim: Claim, booked: readonly Receipt[]): BankDemand {
  const { market, facts, parameters, calendar, today } = run.context;
  const { member, account, guarantee, amount, row } = claim;
  const item = letterOf(run, holderOf(claim), guarantee);
  const given = row && (claim.default ? typedReceipts(row) : receiptsOutsideDefault(market, facts, row));
  const receipts = (given?.length ? given : booked).filter(({ on }) => on <= today);
  const paid = sum(receipts.map((one) => one.amount));
  const bankDays = parameters.integer(run.rules.guarantees.bankDays, claim).value;
  const bankDueOn = row ? calendar.addWorkingDays(row.demanded_on, bankDays) : null;
  const pool = market.payments?.pools?.find((one) => one === item?.pool);
  const owner = claim.default ? { purpose: DEMAND_PURPOSE, id: member } : ownerFor({ member, account, pool });
  const parts = partsTakenOver(run, claim);
  const waiting = !row && paid.isZero() ? 'to-make' : bankDueOn && bankDueOn < today ? 'late' : 'made';
  return {
    id: [holderOf(claim), guarantee, row?.demanded_on ?? claim.default].join(' '),
    ...{ member, account, guarantee, issuer: item?.issuer ?? null, default: claim.default, amount, paid: money(paid) },
    ...(parts.length > 0 && {
      takenOver: { amount: money(takenBetween(parts, 0, amount)), unpaid: money(takenBetween(parts, paid, amount)) },
    }),
    stage: paid.gte(amount) ? 'paid' : waiting,
    ...{ demandBy: item?.expires_on ?? null, demandedOn: row?.demanded_on ?? null, bankDays, bankDueOn },
    paidOn:
      receipts
        .map(({ on }) => on)
        .sort()
        .at(-1) ?? null,
    paymentReference: referenceFor(market.name, owner),
    formalities: run.rules.guarantees.formalities,
  };
}

/** Each demand that is on file, and what the defaults have drawn beyond those. `since` is the first day that was watched. */
export function demandsIn(run: Proceeding, since: Day): Demanded {
  const { context } = run;
  const warnings: string[] = [];
  const filed = context.facts.all(demands).flatMap((row): Claim[] => {
    const item = letterOf(run, holderNamed(row), row.guarantee);
    const holder = item && holderOfItem(run, item);
    const place = `${row.file}, line ${row.line}`;
    if (!holder)
      warnings.push(`${place}: ${holderNamed(row)} has no guarantee ${row.guarantee}, so the demand is not followed.`);
    if (item?.expires_on && item.expires_on < row.demanded_on && !row.paid_on && decimal(row.amount).gt(0))
      warnings.push(
        `${place}: ${row.guarantee} expired on ${item.expires_on}, before the demand. The bank may refuse it.`,
      );
    const terms = {
      guarantee: row.guarantee,
      default: row.default ?? null,
      amount: money(row.amount),
      on: row.demanded_on,
    };
    return holder && decimal(row.amount).gt(0) ? [{ ...holder, ...terms, row }] : [];
  });
  const keyOf = (one: Omit<Claim, 'on'>): string => `${holderOf(one)}\n${one.guarantee}\n${one.default}`;
  const made = groupBy(filed, keyOf);
  const drawn = new Map(demandsOf(context).map((one) => [keyOf(one), one]));
  const totalOf = (key: string) => sum((made.get(key) ?? []).map(({ amount }) => amount));
  for (const [key, [one]] of made) {
    const beyond = one?.default ? totalOf(key).minus(drawn.get(key)?.amount ?? 0) : ZERO;
    // Where the operator has said that it fetches less, the bank is short, and nothing was demanded in excess.
    const fetches = context.facts
      .all(proceeds)
      .find((row) => row.default === one?.default && row.collateral === one.guarantee);
    if (one && fetches && decimal(fetches.amount).eq(drawn.get(key)?.amount ?? 0)) {
      const paid = paidFor(context.market, context.facts, fetches.default).get(one.guarantee);
      if (paid?.gt(fetches.amount))
        warnings.push(
          `The bank has paid ${formatMoney(paid)} under ${one.guarantee}, and ${fetches.file}, line ${fetches.line}, says that it fetches ${formatMoney(fetches.amount)}. Raise that row.`,
        );
    } else if (one && beyond.gt(0))
      warnings.push(
        `${formatMoney(beyond)} more has been demanded under ${one.guarantee} than the default ${one.default} draws. Lower the demand and tell the bank, or pay the excess back.`,
      );
  }
  // A default from long before anyone watched has been seen to by other means.
  const watched = addDays(since, -context.parameters.integer(lapseWarningDays).value);
  const takenOver = groupBy(
    filed.flatMap((claim) => partsTakenOver(run, claim).map((part) => ({ ...claim, ...part }))),
    keyOf,
  );
  const unmade = [...drawn].flatMap(([key, { member, account, guarantee, default: id, amount, on }]): Claim[] => {
    const rest = decimal(amount)
      .minus(totalOf(key))
      .minus(sum((takenOver.get(key) ?? []).map((one) => one.amount)));
    return rest.gt(0) && on >= watched ? [{ member, account, guarantee, default: id, amount: money(rest), on }] : [];
  });
  const claims = [...filed, ...unmade];
  const booked = bookedFor(
    run,
    claims.filter((one) => one.default),
    warnings,
  );
  const all = claims.map((claim) => demandOf(run, claim, booked.get(claim) ?? []));
  for (const one of all) {
    const excess = decimal(one.paid).minus(one.amount);
    if (excess.gt(0))
      warnings.push(`The bank has paid ${formatMoney(excess)} more than was demanded under ${one.guarantee}.`);
    const rival =
      !one.default &&
      !one.takenOver &&
      one.stage !== 'paid' &&
      unmade.find((other) => other.guarantee === one.guarantee);
    if (rival)
      warnings.push(
        `${one.guarantee} is demanded already, and the default ${rival.default} draws on it too. Give that demand's row the default's id, so that it counts once.`,
      );
  }
  return { all, warnings };
}
