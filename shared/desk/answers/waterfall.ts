import type { PublishedDefault } from '../../clearing/defaults/report.ts';
import { stepsOf } from '../../clearing/defaults/sections.ts';
import { type Block, heading, list, numeric, paragraph, table } from '../../core/document.ts';
import { decimal, money } from '../../core/money.ts';
import type { WaterfallAnswer } from '../waterfall.ts';

/** A claim on its way down the layers, and the members that share it. */
export function waterfallTables(one: PublishedDefault): Block[] {
  let left = decimal(one.amount);
  const steps = stepsOf(one).map(([what, amount]) => {
    left = left.minus(amount);
    return [what, amount, what === 'Uncovered' ? '' : money(left)];
  });
  const liable = one.account ? 'Fund balance' : 'Basic collateral';
  const shares = one.shares.map(({ member, basic, share }) => [member, basic, share]);
  return [
    table(['Step', numeric('Meets (EUR)'), numeric('Leaves')], [['Claim', '', one.amount], ...steps]),
    ...(shares.length > 0 ? [table(['Member', numeric(liable), numeric('Share of the loss')], shares)] : []),
  ];
}

export function waterfallBlocks({
  title,
  member,
  day,
  defaults,
  missing,
  declared,
  isClaimAssumed,
}: WaterfallAnswer): Block[] {
  const assumed =
    'The claim is assumed to be the margin, with any unpaid settlements. Give an amount to try a worse failure.';
  return [
    heading(`${title}: if ${member} failed on ${day}`),
    ...(declared.length > 0 ? [paragraph(`This comes on top of its default ${declared.join(' and ')}.`)] : []),
    ...(missing.length > 0 ? [paragraph('This cannot be worked out in full:', 'alert'), list(missing)] : []),
    ...(defaults.length + missing.length === 0
      ? [paragraph('It has no margin or unpaid settlement beside any default, so give an amount to try.')]
      : []),
    ...defaults.flatMap((one) => [
      ...(one.account ? [paragraph(`Account ${one.account}`)] : []),
      ...waterfallTables(one),
    ]),
    ...(isClaimAssumed && defaults.length > 0 ? [paragraph(assumed, 'quiet')] : []),
  ];
}
