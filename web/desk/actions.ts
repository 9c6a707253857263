import { Hono } from 'hono';
import { nilReturns } from '../../shared/clearing/missing/nil-returns.ts';
import { paragraph } from '../../shared/core/document.ts';
import { AlreadyDone } from '../../shared/core/errors.ts';
import { dayInId, runsSince } from '../../shared/desk/lives/runs.ts';
import { readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { historyOf } from '../../shared/jobs/ingest/versions.ts';
import { actOn } from '../../shared/jobs/operations/index.ts';
import { reasonField } from '../forms/field.ts';
import { defineForm } from '../forms/form.ts';
import { openMarket } from '../open-market.ts';
import { timeIn } from '../pages/pieces.ts';
import type { Env } from '../site.ts';

// The desk's decisions. Each is the command line's operation, under the signed-in name.

const unlessAwaited = ({ awaits }: { readonly awaits?: string | null }, done: string): string =>
  awaits ? 'It has been put to a second person, and takes effect when they approve it.' : done;

/** Given `review`, and `only: 'approve'` where there is nothing to reject. */
export const reviewForm = defineForm({
  under: 'market',
  path: 'review',
  title: (_, { action }) => (action === 'reject' ? 'Reject the review' : 'Approve the review'),
  buttons: (_, { only }) => ({ approve: 'Approve', ...(only !== 'approve' && { reject: 'Reject' }) }),
  fields: [{ name: 'review' }, { name: 'only', isOptional: true }, reasonField()],
  async act({ site, market }, { action, review = '', reason }) {
    const runs = await runsSince(await openMarket(site.store, market), dayInId(review));
    const last = runs.flatMap(({ events }) => events).findLast(({ id }) => id === review);
    if (last && ['approved', 'rejected', 'ended'].includes(last.event))
      throw new AlreadyDone(
        `Review ${review} ${last.by ? `has already been ${last.event} by ${last.by}` : 'has ended'}: ${last.cause}`,
      );
    return actOn(action === 'reject' ? 'reject' : 'approve', { review, reason });
  },
  done: ({ action, review }) => `Review ${review} is ${action === 'reject' ? 'rejected' : 'approved'}.`,
});

const ON_A_CALL = new Map([
  ['note', { button: 'Note', title: 'Record the note', done: 'has your note' }],
  ['extend', { button: 'Extend', title: 'Extend the call', done: 'is extended' }],
  ['dispute', { button: 'Mark disputed', title: 'Record the dispute', done: 'is marked as disputed' }],
  ['end-dispute', { button: 'End the dispute', title: 'End the dispute', done: 'is no longer disputed' }],
  ['cancel', { button: 'Cancel the call', title: 'Cancel the call', done: 'is cancelled' }],
]);

/** Given `call`, and `disputed` if it is. */
export const decideCallForm = defineForm({
  under: 'market',
  path: 'call',
  title: (_, { action = '' }) => ON_A_CALL.get(action)?.title ?? 'Decide on the call',
  buttons(_, { disputed, action: pressed }) {
    const unfitting = disputed || pressed === 'end-dispute' ? 'dispute' : 'end-dispute';
    return Object.fromEntries(
      [...ON_A_CALL].flatMap(([action, { button }]) => (action === unfitting ? [] : [[action, button]])),
    );
  },
  fields: [
    { name: 'call' },
    { name: 'disputed', isOptional: true },
    reasonField('Reason (the member reads it, but for a note)'),
    { name: 'until', label: 'To extend: until', kind: 'time', only: 'extend' },
  ],
  act: (_, { action, call, until, reason }) => actOn('call', { action, call, reason, until }),
  done: ({ action = '', call }, outcome) => unlessAwaited(outcome, `Call ${call} ${ON_A_CALL.get(action)?.done}.`),
});

/** Given `entry`, perhaps `to`, and `only: 'dismiss'` where it cannot count. */
export const paymentForm = defineForm({
  under: 'market',
  path: 'payment',
  title: (_, { action, to }) => (action === 'assign' ? `Assign it${to ? ` to ${to}` : ''}` : 'Dismiss the entry'),
  buttons: (_, { only }) => ({ ...(only !== 'dismiss' && { assign: 'Assign' }), dismiss: 'Dismiss' }),
  fields: ({ market: { payments } }, { only }) => [
    { name: 'entry' },
    { name: 'only', isOptional: true },
    ...(only === 'dismiss'
      ? []
      : ([
          { name: 'to', label: payments?.perMember ? 'To member' : 'To account', only: 'assign' },
          { name: 'amount', label: 'Only a part', kind: 'amount', isOptional: true },
          {
            ...{ name: 'purpose', label: 'For', only: 'assign', value: 'margin' },
            choices: ['margin', ...(payments?.pools ?? []), ...(payments?.fund ? ['fund'] : []), 'demand', 'default'],
          },
        ] as const)),
    reasonField(),
  ],
  act: ({ market }, { action, entry, to, amount, purpose, reason }) =>
    actOn('payment', { market: market.name, action, entry, amount, purpose, reason, to }),
  done: ({ to }) => (to ? `The payment is assigned to ${to}.` : 'The bank entry is dismissed.'),
});

/** Given `file` and `sha256`. */
export const withdrawForm = defineForm({
  under: 'market',
  path: 'withdraw',
  title: 'Withdraw the file',
  fields: [{ name: 'file' }, { name: 'sha256', isOptional: true }, { ...reasonField(), isOptional: true }],
  act: ({ market }, { file = '', reason, sha256 = '' }) => ({
    ...actOn('withdraw', { file, reason, sha256: sha256 || undefined }),
    // Only a person is told: a script may repeat itself.
    async foretell({ store }) {
      const last = (await historyOf(store, market.name, file)).findLast(({ version }) =>
        version.sha256.startsWith(sha256),
      );
      const { accepted } = (await readCatalog(store, market.name)).files.find(({ name }) => name === file) ?? {};
      if (last?.outcome !== 'withdrawn' || accepted?.sha256.startsWith(sha256)) return [];
      throw new AlreadyDone(
        `That version has already been withdrawn${last.by ? ` by ${last.by}` : ''}, on ${timeIn(market, last.at)}.`,
      );
    },
  }),
  done: ({ file }, { withdrawn }) => `That version of ${file} ${withdrawn ? 'is' : 'had already been'} withdrawn.`,
});

export const releaseNoticesForm = defineForm({
  under: 'market',
  path: 'release-notices',
  title: 'Send the notices',
  buttons: 'Send them all the same',
  fields: [],
  act: ({ market }) => actOn('release-notices', { market: market.name }),
  done: (_, { released }) => (released ? 'The notices are released.' : 'No notice was being held.'),
});

/** Given `reference`. */
export const resendForm = defineForm({
  under: 'market',
  path: 'resend',
  title: 'Send the letter again',
  buttons: 'Send it again, to the address now on file',
  fields: [{ name: 'reference' }],
  act: (_, { reference }) => actOn('resend', { reference }),
  done: () => 'The letter is on its way again.',
});

/** Given `from`. */
export const voidForm = defineForm({
  under: 'market',
  path: 'void',
  title: (_, { from = 'that day' }) => `Void the runs from ${from}`,
  fields: [{ name: 'from', kind: 'day' }, reasonField('Reason (members who were mailed read it)')],
  about: () =>
    paragraph(
      'The figures and calls of those runs go, and so do the decisions that are marked below as taken back. The files stay as they are, so the next run reads them again.',
    ),
  act: ({ market }, { from, reason }) => actOn('void', { market: market.name, from, reason }),
  done: ({ from }, outcome) => unlessAwaited(outcome, `The runs from ${from} are void.`),
  next: ({ market }) => `/desk/${market.name}`,
});

/** Given a gap's `nil`. */
export const nilForm = defineForm({
  under: 'market',
  path: 'nil',
  title: 'Record that there was nothing',
  buttons: 'There was nothing',
  fields: [
    ...['dataset', 'from', 'until', 'member', 'account'].map((name) => ({ name, isOptional: true })),
    reasonField(),
  ],
  act: ({ market }, { dataset, from, until, member, account, reason }) =>
    actOn('enter', {
      market: market.name,
      dataset: nilReturns.name,
      rows: [{ dataset, from, until, member, account, reason }],
    }),
  done: ({ dataset }) => `It is on record that there were no ${dataset}.`,
});

export const actions = new Hono<Env>();
for (const { routes } of [
  reviewForm,
  decideCallForm,
  paymentForm,
  withdrawForm,
  releaseNoticesForm,
  resendForm,
  voidForm,
  nilForm,
])
  actions.route('/', routes);
