import { concernedBy } from '../../../shared/clearing/commitments/review.ts';
import { type Holder, holderOf, overlap } from '../../../shared/clearing/members/holder.ts';
import { wholeMarket } from '../../../shared/clearing/missing/gaps.ts';
import { distinct } from '../../../shared/core/collections.ts';
import { money, sum } from '../../../shared/core/money.ts';
import { readCatalog } from '../../../shared/jobs/ingest/catalog.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { bullets } from '../../../shared/reports/html/page.ts';
import { coverRows } from '../../../shared/reports/pools.ts';
import { timeIn } from '../../pages/pieces.ts';
import { nilForm, withdrawForm } from '../actions.ts';
import { deskPath, link, reviewPath } from '../links.ts';
import { reasonOf, subjectOf } from '../review.ts';
import { plain, say } from '../words.ts';
import type { Item, ItemSource } from './item.ts';

const ERRORS_SHOWN = 3;

const soleMember = (holders: readonly Holder[] = []): string | undefined => {
  const members = distinct(holders.map(({ member }) => member));
  return members.length === 1 ? members[0] : undefined;
};

export const reviewItems: ItemSource = ({ market, result }) => {
  const short = result?.reviews?.length ? coverRows(result).filter(({ shortfall }) => shortfall !== '0.00') : [];
  return (result?.reviews ?? []).map((review): Item => {
    const { id, proposal, waitsUntil } = review;
    const holders = concernedBy(review);
    const own = short.filter((row) => holders.some((holder) => overlap(holder, row)));
    const waits = waitsUntil && ` Letters wait until ${timeIn(market, waitsUntil)}, and then go by themselves.`;
    return {
      ...{ urgency: proposal ? 'today' : 'first', kind: proposal ? 'Request' : 'Review' },
      ...{ title: subjectOf(review), href: reviewPath(market, id), member: soleMember(holders) },
      amount: own.length > 0 ? money(sum(own.map(({ shortfall }) => shortfall))) : review.amount,
      doubt: own.length > 0 ? 'under review' : undefined,
      detail: [reasonOf(market, review), waits],
    };
  });
};

/** Rejected files, what is missing, and a market that has yet to start. */
export const dataItems: ItemSource = async ({ store, market, book, result, draw }) => {
  const { files } = await readCatalog(store, market.name);
  const upload = (query = {}) => link(deskPath(market, 'upload', query), 'Upload the file');
  const rejected = files.filter(({ errors }) => errors);
  const ofFiles = rejected.map(
    async ({ name, dataset, latest, errors = [] }): Promise<Item> => ({
      ...{ urgency: 'first', kind: 'Rejected file', title: name },
      detail: [
        bullets(errors.slice(0, ERRORS_SHOWN).map(({ line, message }) => `Line ${line}: ${plain(message)}`)),
        html`<p>${errors.length > ERRORS_SHOWN && 'There are more errors. '}${upload({ dataset })} again under the same name, or withdraw it.</p>`,
      ],
      action: await draw(withdrawForm, { file: name, sha256: latest.sha256 }),
    }),
  );
  // A rejected file is a gap too, and has its item already.
  const gaps = (result?.gaps ?? wholeMarket(result?.missing ?? [])).filter(
    ({ text }) => !rejected.some(({ name }) => text.startsWith(`${name} was rejected`)),
  );
  const ofGaps = gaps.map(async ({ text, nil, holders }): Promise<Item> => {
    const [only, another] = holders ?? [];
    const whose = only && !another ? holderOf(only) : holders ? `${holders.length} holders` : 'the whole market';
    return {
      ...{ urgency: holders?.length === 0 ? 'today' : 'first', kind: 'Missing data', member: soleMember(holders) },
      title: holders?.length === 0 ? 'Data is missing' : `The figures of ${whose} may be too low`,
      detail: [say(market, text), ' ', upload(nil && { dataset: nil.dataset })],
      action: nil && (await draw(nilForm, nil)),
    };
  });
  const unstarted: Item = {
    ...{
      urgency: 'today',
      kind: 'Setting up',
      title: book.voided?.length
        ? 'Every run has been voided: there are no figures until the next run, which mails members'
        : 'The market is not live: it has had no run, and no member is mailed',
    },
    href: deskPath(market, 'setup'),
  };
  return [...(await Promise.all([...ofFiles, ...ofGaps])), ...(!result && files.length > 0 ? [unstarted] : [])];
};
