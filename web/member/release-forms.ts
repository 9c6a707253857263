import { holderOf } from '../../shared/clearing/members/holder.ts';
import { itemName } from '../../shared/clearing/notices/notice.ts';
import type { Day } from '../../shared/core/day.ts';
import { fingerprint } from '../../shared/core/digest.ts';
import { fieldError } from '../../shared/core/errors.ts';
import { decimal } from '../../shared/core/money.ts';
import { localTime } from '../../shared/core/time.ts';
import { acceptedFiles, readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { loadRows } from '../../shared/jobs/ingest/load-rows.ts';
import type { Release } from '../../shared/jobs/run/member-days.ts';
import {
  asDay,
  asMoney,
  asNumber,
  type Draft,
  paragraph,
  say,
  sentences,
  type Text,
} from '../../shared/wording/draft.ts';
import { refuse } from '../access/identify.ts';
import type { Place } from '../forms/definition.ts';
import type { Field, Values } from '../forms/field.ts';
import { homeOf, type OwnDay, ownDay } from './days.ts';
import { entering } from './entering.ts';
import { memberForm } from './form.ts';

export function releasesOf({ market, voice }: Place) {
  const dataset = market.datasets.find(({ name }) => name === 'releases');
  if (!dataset) throw refuse(404, voice.text(say('page-no-releases-here')));
  return dataset;
}

/** Where a request names one item of any kind, and can be for a part of it. */
const isByItem = (place: Place): boolean => 'collateral' in releasesOf(place).columns;

/** The market's requests as they are on file, with the files. */
export async function filedReleases(place: Place) {
  const { store } = place.site;
  const dataset = releasesOf(place);
  const files = acceptedFiles((await readCatalog(store, place.market.name)).files, dataset.name);
  return { files, rows: await loadRows(store.blobs, dataset, files) };
}

export const ownerOf = ({ account, member }: Partial<Record<'account' | 'member', unknown>>): string =>
  String(account ?? member);

export const todayAt = ({ site, market }: Place): Day => localTime(site.store.clock.now(), market.timeZone).day;

/** From its return day a release may have been paid out unrecorded. To take it back then would free that money twice. */
export const canTakeBack = ({ decision, returnOn, allowedOn }: Release, today: Day): boolean =>
  (decision === 'waiting' && !allowedOn) || (decision === 'allowed' && (returnOn ?? '') > today);

export const TAKEN_BACK = 'taken-back-';

const toReleases = ({ membership }: Place): string => `${homeOf(membership)}/releases`;

function fieldsOf(place: Place, { requirements, currency }: OwnDay): Field[] {
  const { text } = place.voice;
  const byItem = isByItem(place);
  const held = requirements.flatMap(({ holdings }) => holdings.filter(({ kind }) => byItem || kind !== 'cash'));
  const sizeOf = ({ kind, units = '0', face }: (typeof held)[number]): Text =>
    kind === 'gas' ? sentences(asNumber(units), 'MWh') : asMoney(face, currency);
  const items = new Map(held.map((one) => [one.id, `${text(itemName(one.kind, one.id))} (${text(sizeOf(one))})`]));
  const holders = requirements.map(holderOf);
  const holder: Field = {
    ...{ name: 'holder', choices: holders, value: holders.length === 1 ? holders[0] : undefined },
    label: byItem ? undefined : text(say('label-account')),
  };
  const amount = { name: 'amount', kind: 'amount', unit: currency } as const;
  const gas: Field = {
    ...{ name: 'quantity', kind: 'number', unit: 'MWh', isOptional: true },
    ...{ label: text(say('page-release-gas')), hint: text(say('page-release-all')) },
  };
  if (byItem) {
    return [
      holder,
      { name: 'item', label: text(say('page-item')), choices: [...items] },
      { ...amount, label: text(say('label-amount')), hint: text(say('page-release-all')), isOptional: true },
      ...(held.some(({ kind }) => kind === 'gas') ? [gas] : []),
    ];
  }
  const guarantee: Field = {
    name: 'item',
    label: text(say('page-release-guarantee')),
    choices: [...items],
    isOptional: true,
  };
  return [
    holder,
    { ...amount, label: text(say('page-kind-cash')), isOptional: items.size > 0 },
    ...(items.size > 0 ? [guarantee] : []),
  ];
}

/** What the form asks for, as a row of the market's `releases`. */
async function requestIn(place: Place, { holder, item, amount, quantity }: Values) {
  const refusal = (field: string, why: Text) => fieldError(field, place.voice.text(why));
  const own = (await ownDay({ var: place })).requirements.find((row) => holderOf(row) === holder);
  const holding = own?.holdings.find(({ id }) => id === item);
  if (!own || (item && !holding)) throw refusal('item', say('page-not-your-item'));
  for (const [field, size] of Object.entries({ amount, quantity }))
    if (size && decimal(size).isZero()) throw refusal(field, say('page-above-zero'));
  if (own.account !== null) {
    if (Boolean(amount) === Boolean(item)) throw refusal('amount', say('page-cash-or-guarantee'));
    return { account: own.account, guarantee: item, amount };
  }
  if (holding?.kind === 'gas' ? amount : quantity)
    throw refusal(amount && holding?.kind === 'gas' ? 'amount' : 'quantity', say('page-gas-in-mwh'));
  return { member: own.member, collateral: item, amount, quantity_mwh: quantity };
}

const requestId = ({ once, holder, amount, item, quantity }: Values): string =>
  `W-${fingerprint(once, holder, amount, item, quantity).slice(0, 10).toUpperCase()}`;

function foreseen({ decision, returnOn, reason = '', words }: Release): Draft[] {
  if (decision === 'allowed') return [paragraph(say('page-would-allow', { day: asDay(returnOn ?? '') }), 'good')];
  if (decision === 'refused') return [paragraph(say('page-would-refuse', { reason: words ?? reason }), 'alert')];
  return decision === 'waiting' ? [paragraph(say('page-would-wait'))] : [];
}

export const releaseForm = memberForm({
  path: 'releases',
  title: ({ voice }) => voice.text(say('page-release-ask')),
  fields: async (place) => fieldsOf(place, await ownDay({ var: place })),
  async act(place, values) {
    const [id, asked] = [requestId(values), await requestIn(place, values)];
    return entering(place, 'releases', id, ({ today }) => ({ id, ...asked, requested_on: today }));
  },
  about: (place, { amount, quantity }) =>
    !amount && !quantity && place.voice.blocks([paragraph(say('page-release-whole'))]),
  async preview(place, values) {
    const answer = (await ownDay({ var: place })).releases.find(({ id }) => id === requestId(values));
    return place.voice.blocks(answer ? foreseen(answer) : []);
  },
  done: (values, _, { voice }) => voice.text(say('page-release-asked', { id: requestId(values) })),
  next: toReleases,
});

export const takeBackForm = memberForm({
  path: 'releases/take-back',
  title: ({ voice }, { id = '' }) => voice.text(say('page-take-back', { id })),
  fields: [{ name: 'id' }, { name: 'holder' }],
  async act(place, { id, holder }) {
    const isIt = (row: Partial<Record<'id' | 'account' | 'member', unknown>>): boolean =>
      row.id === id && ownerOf(row) === holder;
    const release = (await ownDay({ var: place })).releases.find(isIt);
    if (!release) throw fieldError('', place.voice.text(say('page-not-your-request')));
    const filed = (await filedReleases(place)).rows.find((row) => isIt({ ...row, id: row.id }));
    if (!filed || !canTakeBack(release, todayAt(place))) throw fieldError('', place.voice.text(say('page-too-late')));
    const { file: _, line: __, ...row } = filed;
    const ending = 'withdrawn_on' in releasesOf(place).columns ? 'withdrawn_on' : 'closed_on';
    const name = TAKEN_BACK + fingerprint(id, holder).slice(0, 10);
    return entering(place, 'releases', name, ({ today }) => ({ ...row, [ending]: today }));
  },
  about: ({ voice }) => voice.blocks([paragraph(say('page-take-back-about'))]),
  done: ({ id = '' }, _, { voice }) => voice.text(say('page-taken-back', { id })),
  next: toReleases,
});
