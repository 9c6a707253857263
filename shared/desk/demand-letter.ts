import type { DayResult } from '../clearing/day-result.ts';
import { type BankDemand, demandTitle, letterToBank } from '../clearing/guarantees/demand.ts';

/** The letter to the bank, ready to sign. */
export async function demandPdf(result: DayResult, demand: BankDemand): Promise<Buffer> {
  const { blocksPdf } = await import('../reports/pdf/document.ts');
  const { payTo, members, title } = result;
  const house = payTo?.name ?? title;
  const memberName = members.find(({ member }) => member === demand.member)?.name ?? demand.member;
  const blocks = letterToBank(demand, { house, memberName, payTo });
  return blocksPdf({
    title: demandTitle(demand),
    from: house,
    date: demand.demandedOn ?? result.asOf.slice(0, 10),
    blocks,
  });
}
