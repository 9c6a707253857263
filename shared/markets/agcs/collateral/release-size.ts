import { goneOf, toGoOf } from '../../../clearing/releases/progress.ts';
import { decimal, type Money, money, type Numeric } from '../../../core/money.ts';
import { asList, asMoney, asNumber, say, type Text } from '../../../wording/draft.ts';
import { isInEuros } from './eligibility.ts';
import { partOf, type Release } from './release-terms.ts';
import type { Vault } from './vault.ts';

/** Euros of face or market value, or MWh of stored gas: never both. What is to be returned is set while it is allowed. */
export interface ReleaseSize {
  readonly amount: Money | null;
  readonly amountToReturn: Money | null;
  readonly quantityMwh: string | null;
  readonly quantityToReturnMwh: string | null;
}

/** A request is allowed whole or not at all, so one figure is both what was asked and what was allowed. */
export function sizeOfRelease(release: Release, vault: Vault): ReleaseSize {
  const { request, decision, allowed } = release;
  const item = vault.latestRow(request.member, request.collateral);
  const tested = release.explanation?.parts?.[0];
  const isGas = item ? item.kind === 'gas' : tested?.unit === 'MWh';
  const inMwh =
    request.amount === undefined
      ? isGas || request.quantity_mwh !== undefined
      : isGas && request.quantity_mwh !== undefined;
  const held = vault.item(request.member, request.collateral, release.on);
  const whole = allowed?.size ?? tested?.value ?? (held && vault.left(held));
  // No figure is better than one in the wrong unit.
  const hasUnit = item ? isInEuros(item) : tested !== undefined || partOf(request) !== undefined;
  const size = hasUnit ? ((inMwh ? request.quantity_mwh : request.amount) ?? whole) : undefined;
  const left = hasUnit && decision === 'allowed' ? toGoOf(release) : undefined;
  const euros = (value?: Numeric) => (inMwh || value === undefined ? null : money(value));
  const mwh = (value?: Numeric) => (!inMwh || value === undefined ? null : decimal(value).toFixed());
  return { amount: euros(size), amountToReturn: euros(left), quantityMwh: mwh(size), quantityToReturnMwh: mwh(left) };
}

const inMwh = (quantity: string): Text => asList([asNumber(quantity), 'MWh'], ' ');

/** What a request is for, as a letter says it. */
export function whatOf({ request }: Release, { amount, quantityMwh }: ReleaseSize): Text {
  const size = amount ? asMoney(amount) : quantityMwh && inMwh(quantityMwh);
  const [share, id] = [partOf(request) === undefined ? 'all' : 'part', request.collateral] as const;
  return size ? say(`release-${share}-of-size`, { id, size }) : say(`release-${share}-of`, { id });
}

/** The same, less what has left. */
export function stillOwed(release: Release, size: ReleaseSize): Text {
  if (goneOf(release).isZero() || release.decision === 'returned') return whatOf(release, size);
  const rest = size.quantityMwh ? inMwh(toGoOf(release).toFixed()) : asMoney(toGoOf(release));
  return say('release-part-of-size', { id: release.request.collateral, size: rest });
}
