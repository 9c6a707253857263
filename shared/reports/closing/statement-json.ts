import { kindIn, type Line } from '../../clearing/closing/books.ts';
import type { ItemStatement, MemberStatement } from '../../clearing/closing/statements.ts';
import { kindOf } from './statement-sheet.ts';

const movementsOf = (lines: readonly Line[]) =>
  lines.map((line) => ({
    ...{ date: line.date, kind: kindOf(line), amount: line.size, item: line.item, reference: line.reference },
    ...{ valueDate: line.valueDay, adjusts: line.isAdjustment && kindIn(line), entry: line.entry },
  }));

const itemOf = ({ item, asset, issuer, expiresOn, unit, opening, lines, closing }: ItemStatement) => ({
  ...{ id: item, kind: asset, issuer: issuer ?? null, expiresOn: expiresOn ?? null, unit },
  ...{ opening, movements: movementsOf(lines), closing },
});

export function statementsJson(all: readonly MemberStatement[]) {
  const statements = all.flatMap(({ pockets }) =>
    pockets.map(({ member, account, pool, unit, opening, lines, closing, interest, interestAdjustment, others }) => ({
      ...{ member, account, pool, currency: unit, opening, movements: movementsOf(lines), closing },
      ...{ interest, interestAdjustment },
      guarantees: others.filter(({ asset }) => asset === 'guarantee').map(itemOf),
      otherCollateral: others.filter(({ asset }) => asset !== 'guarantee').map(itemOf),
    })),
  );
  const funds = all.flatMap(({ member, fund }) =>
    fund ? { member, opening: fund.opening, movements: movementsOf(fund.lines), closing: fund.closing } : [],
  );
  return { statements, funds };
}
