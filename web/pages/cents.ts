import { type Explanation, nodesOf } from '../../shared/core/explanation.ts';
import { money } from '../../shared/core/money.ts';

const isFraction = ({ unit, value }: Explanation): boolean =>
  (unit === 'EUR' || unit === 'BGN') && /\.\d{3}/.test(value);

export const hasFraction = (root: Explanation): boolean => nodesOf(root).some(isFraction);

/** A working as a page shows it. The page must say that the steps are worked out exactly. */
export const toTheCent = (node: Explanation): Explanation => ({
  ...node,
  value: isFraction(node) ? money(node.value) : node.value,
  parts: node.parts?.map(toTheCent),
});
