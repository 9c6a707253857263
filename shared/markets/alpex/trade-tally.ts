import type { Tally } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import { countLine, type Source, type Sourced } from '../../core/explanation.ts';
import { decimal, sum } from '../../core/money.ts';

type Settling = Sourced & { readonly account: string; readonly trade_day: Day; readonly settlement_day: Day };
type Deal = Settling & { readonly side: 'buy' | 'sell'; readonly quantity_mwh: string; readonly price: string };

/** One account's trades of one day and file that settle together. Its line is that of the first. */
export type TradeTotal = Settling & {
  /** Bought less sold, exactly. */
  readonly amount: string;
  readonly source: Source;
};

interface Running {
  readonly first: Deal;
  readonly source: { file: string; lines: number[]; rows: number };
  /** Whole numbers, kept apart by their decimal places: as exact as decimals, and quick enough for a million trades. */
  readonly byPlaces: bigint[];
}

function places(value: string): number {
  const point = value.indexOf('.');
  return point < 0 ? 0 : value.length - point - 1;
}

const digits = (value: string): bigint => BigInt(value.replace('.', ''));

export function tradeTally(): Tally<Deal, TradeTotal> {
  const bySettlement = new Map<Day, Map<string, Running>>();
  const inOrder: Running[] = [];

  function runningFor(first: Deal): Running {
    const accounts = bySettlement.get(first.settlement_day) ?? new Map<string, Running>();
    const known = accounts.get(first.account);
    if (known) return known;
    const running: Running = { first, source: { file: first.file, lines: [], rows: 0 }, byPlaces: [] };
    bySettlement.set(first.settlement_day, accounts.set(first.account, running));
    inOrder.push(running);
    return running;
  }

  return {
    add(trade) {
      const { source, byPlaces } = runningFor(trade);
      const scale = places(trade.quantity_mwh) + places(trade.price);
      const value = digits(trade.quantity_mwh) * digits(trade.price);
      byPlaces[scale] = (byPlaces[scale] ?? 0n) + (trade.side === 'buy' ? value : -value);
      countLine(source, trade.line);
    },
    totals: () =>
      inOrder.map(({ first: { file, line, account, trade_day, settlement_day }, source, byPlaces }) => {
        const amount = sum(byPlaces.flatMap((units, scale) => decimal(`${units}e-${scale}`))).toFixed();
        // A copy takes only the room that it needs, and a month of totals is held at once.
        const lines = source.lines.slice();
        return { file, line, account, trade_day, settlement_day, amount, source: { ...source, lines } };
      }),
  };
}
