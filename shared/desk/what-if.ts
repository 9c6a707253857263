import type { DayResult } from '../clearing/day-result.ts';
import type { Market } from '../clearing/market.ts';
import { type Holder, holderOf } from '../clearing/members/holder.ts';
import { type Layer, laidOver, withSettings } from '../clearing/scenarios/amend.ts';
import { UsageError } from '../core/errors.ts';
import type { Facts } from '../core/facts.ts';
import { decimal, formatMoney, money, sum } from '../core/money.ts';
import type { Override } from '../core/parameters.ts';
import { conclude } from '../jobs/run/calculate.ts';
import { requirementJson } from '../reports/result-json.ts';
import { datasetNamed } from './datasets.ts';
import { differences } from './differences.ts';
import { changesBetween, type Figures } from './explain/change.ts';
import { holderName, isSelected, type Selection } from './selection.ts';
import { aboutRun, type OpenMarket, type OpenRun, reopen } from './stored-runs.ts';

export interface Scenario {
  readonly layers: readonly Layer[];
  readonly settings: readonly Override[];
  /** Paid in for the one selected holder, or taken out if negative. */
  readonly cash?: string;
  /** In per cent. It also moves the rows in `layers` and `settings`. */
  readonly priceShock?: string;
}

// These are worked out partly from stored runs and from events that are over, which no shock moves.
const HISTORY = ['defaultFund', 'defaultFundInForce', 'defaults', 'realised'];

/** A run's figures beside those of a scenario. Both are worked out now, so that only the scenario tells them apart. */
export async function whatIf(source: OpenMarket, run: OpenRun, scenario: Scenario, selection: Selection) {
  const { shock } = source.market.desk;
  const { cash, priceShock, settings } = scenario;
  const base = conclude(await reopen(source, run)).result;
  const layers = [...scenario.layers, ...(cash ? [cashLayer(source.market, base, cash, selection)] : [])];
  const amend = (facts: Facts): Facts => {
    const amended = withSettings(laidOver(facts, layers), settings);
    return priceShock ? shock.apply(amended, decimal(priceShock).div(100).plus(1)) : amended;
  };
  const tried = conclude(await reopen(source, run, amend)).result;
  const [before, after] = [base, tried].map(({ requirements }) => new Map(requirements.map((r) => [holderOf(r), r])));
  const requirements = changesBetween(base, tried)
    .filter((change) => isSelected(selection, change))
    .map((change) => {
      const [actual, supposed] = [before?.get(holderOf(change)), after?.get(holderOf(change))];
      return {
        ...change,
        actual: actual ? requirementJson(base.market, actual) : null,
        scenario: supposed ? { ...requirementJson(base.market, supposed), explanation: supposed.explanation } : null,
      };
    });
  const othersOf = (result: DayResult) => ({
    accounts: result.requirements
      .filter((row) => isSelected(selection, row))
      .map(({ member, account, extra }) => ({ member, account, ...extra })),
    ...result.sections,
  });
  return {
    ...aboutRun(run),
    priceShock: priceShock ? { percent: priceShock, moves: shock.moves } : null,
    cash: cash ? money(cash) : null,
    settings: settings.map(({ name, value, member = null, account = null }) => ({ name, value, member, account })),
    scenarioStatus: tried.status,
    scenarioMissing: tried.missing,
    warnings: tried.warnings.filter((warning) => !base.warnings.includes(warning)),
    requirements,
    /** Everyone else whose shortfall moves, as through an issuer limit. */
    alsoAffected: changesBetween(base, tried)
      .filter((change) => !isSelected(selection, change) && change.shortfall.change !== '0.00')
      .map(holderOf),
    otherChanges: differences(othersOf(base), othersOf(tried), ['explanation', ...(priceShock ? HISTORY : [])]),
  };
}

export type WhatIf = Awaited<ReturnType<typeof whatIf>>;

function cashLayer(
  market: Market,
  { requirements, currency, date }: Figures & Pick<DayResult, 'date'>,
  amount: string,
  selection: Selection,
): Layer {
  const holders = requirements.filter((row) => isSelected(selection, row));
  const [holder] = holders;
  if (!holder || holders.length > 1) {
    const flag = holder?.account === null ? '--member' : '--account';
    throw new UsageError(`--cash is for one holder: name it with ${flag}.`);
  }
  const held = sum(holder.holdings.flatMap(({ kind, value }) => (kind.endsWith('cash') ? value : [])));
  if (held.plus(amount).lt(0)) {
    throw new UsageError(
      `--cash takes out more than the ${formatMoney(held, currency)} of cash that ${holderName(holder)} holds.`,
    );
  }
  return cashRow(market, holder, amount, { currency, date });
}

export function cashRow(
  market: Market,
  holder: Holder,
  amount: string,
  { currency, date }: Pick<DayResult, 'currency' | 'date'>,
): Layer {
  const owner = holder.account === null ? { member: holder.member } : { account: holder.account };
  const row = { id: '(what-if)', ...owner, kind: 'cash', amount, currency, pool: 'spot', deposited_on: date };
  return { dataset: datasetNamed(market, 'collateral'), rows: [{ ...row, file: '--cash', line: 1 }] };
}
