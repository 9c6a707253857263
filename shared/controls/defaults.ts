import type { Change } from '../clearing/commitments/commitments.ts';
import type { Found, Review } from '../clearing/commitments/review.ts';
import { defaults, proceeds } from '../clearing/defaults/datasets.ts';
import { restsOn } from '../clearing/defaults/files.ts';
import { sharesTable, summary } from '../clearing/defaults/tables.ts';
import { ANNOUNCED, contentOf, DEFAULT, type Default, type DefaultTerms } from '../clearing/defaults/terms.ts';
import { Waterfall } from '../clearing/defaults/waterfall.ts';
import type { Assessment, Context } from '../clearing/market.ts';
import { whole } from '../clearing/members/holder.ts';
import { distinct, groupBy } from '../core/collections.ts';
import { type Block, heading, paragraph } from '../core/document.ts';
import { decimal, formatMoney } from '../core/money.ts';
import { needsFourEyes } from './four-eyes.ts';

function whatOf(row: Default, known: Default | undefined): string {
  const whose = `default ${row.id} of ${row.member}${row.account ? ` on account ${row.account}` : ''}`;
  const terms = `${formatMoney(row.amount)}, with effect from ${row.defaulted_on}`;
  if (!known) return `declares ${whose}, for ${terms}`;
  return decimal(row.amount).isZero()
    ? `withdraws ${whose}`
    : `changes ${whose} from ${formatMoney(known.amount)} to ${terms}`;
}

/** What the second person is asked to approve. A run that has held the default back already has not worked it out. */
export function waterfallsOf(
  { id: review, defaults: ids }: Review,
  { today }: Context,
  { changes }: Assessment,
): Block[] {
  const shown = (ids ?? []).flatMap((id) => {
    const terms = changes.findLast((one) => one.kind === DEFAULT.name && one.id === id)?.terms;
    if (!terms) return [];
    const waterfall = new Waterfall(terms as DefaultTerms, today);
    return [heading(`Default ${id}, if it is approved`), summary(waterfall), ...sharesTable(waterfall)];
  });
  return [
    ...shown,
    paragraph(`To see the waterfall and the letters first: ballast approve ${review} --reason TEXT --dry-run`),
  ];
}

/** Under four eyes a default waits for a second person, whether a file, a command or a form has brought it. */
export function unapprovedDefaults(context: Context, { changes }: Assessment): Found[] {
  const { facts, commitments, ledger } = context;
  if (!ledger.on || !needsFourEyes(context)) return [];
  const waiting = ledger.reviews.flatMap((review) => review.defaults ?? []);
  const knownOf = ({ id }: Default): Default | undefined => commitments.get(DEFAULT, id)?.terms.row;
  const wouldBeCarriedOut = (row: Default): boolean =>
    changes.some(
      ({ kind, id, terms }) =>
        kind === DEFAULT.name && id === row.id && contentOf((terms as DefaultTerms).row) === contentOf(row),
    );
  const rows = facts.all(defaults).filter((row) => {
    const known = knownOf(row);
    if ((known && contentOf(known) === contentOf(row)) || commitments.get(ANNOUNCED, row.id)) return false;
    return waiting.includes(row.id) || wouldBeCarriedOut(row);
  });
  // What an item fetches moves a loss between the layers as surely as the claim does.
  const fetched = facts.all(proceeds).filter((one) => {
    const known = commitments.get(DEFAULT, one.default)?.terms;
    if (!known || restsOn(known, one)) return false;
    const isIn = ({ kind, id, terms }: Change) =>
      kind === DEFAULT.name && id === one.default && restsOn(terms as DefaultTerms, one);
    return waiting.includes(one.default) || changes.some(isIn);
  });
  const ofProceeds = [...groupBy(fetched, ({ file }) => file)].map(
    ([file, own]): Found => ({
      kind: 'default',
      reason: `It says that ${own.map((one) => `${one.collateral} fetches ${formatMoney(one.amount)} for default ${one.default}`).join(', and ')}. The waterfall stands until a second person approves.`,
      file,
      line: own[0]?.line ?? null,
      holders: distinct(own.flatMap((one) => commitments.get(DEFAULT, one.default)?.terms.row.member ?? [])).map(whole),
      defaults: distinct(own.map((one) => one.default)),
    }),
  );
  const ofRows = [...groupBy(rows, ({ file }) => file)].map(
    ([file, own]): Found => ({
      kind: 'default',
      reason: `It ${own.map((row) => whatOf(row, knownOf(row))).join(', and ')}. Nothing is realised until a second person approves.`,
      file,
      line: own[0]?.line ?? null,
      holders: distinct(own.flatMap((row) => [row.member, knownOf(row)?.member ?? row.member])).map(whole),
      defaults: own.map(({ id }) => id),
    }),
  );
  return [...ofRows, ...ofProceeds];
}
