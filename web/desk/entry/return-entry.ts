import type { Dataset } from '../../../shared/core/dataset.ts';
import { numeric, paragraph, table } from '../../../shared/core/document.ts';
import { fieldError, UsageError } from '../../../shared/core/errors.ts';
import { decimal, grouped, money } from '../../../shared/core/money.ts';
import { directoryOf } from '../../../shared/jobs/access/directory.ts';
import { type Cells, thingColumns, thingOf } from '../../../shared/jobs/ingest/amendments.ts';
import { lastRows } from '../../../shared/jobs/operations/row-changes.ts';
import type { Place } from '../../forms/definition.ts';
import type { Values } from '../../forms/field.ts';
import { inWords } from '../../forms/words.ts';
import { drawn, paged } from '../../pages/pieces.ts';
import { deskPath, link } from '../links.ts';
import { type Entry, todayAt } from './entry.ts';
import { queryOf } from './row-entry.ts';

const sizeColumn = (item: Cells | undefined) => (item?.kind === 'gas' ? 'quantity_mwh' : 'amount');
const unitOf = (item: Cells | undefined): string => (item?.kind === 'gas' ? 'MWh' : String(item?.currency ?? 'EUR'));
const sizeOf = (item: Cells): string => (item.kind === 'gas' ? String(item.quantity_mwh) : money(String(item.amount)));

/** All of an item leaves by its `released_on`, and a part by a dated fall of its amount. */
export function returnEntry(dataset: Dataset): Entry {
  const itemsIn = ({ site, market }: Place) => lastRows(site.store, market, dataset);
  const itemOf = async (place: Place, values: Values) => (await itemsIn(place)).get(thingOf(dataset, values));
  return {
    ...{ dataset, heading: 'Returns', about: 'Collateral that has gone back to its member, in whole or in part.' },
    title: ({ id, account, member }) => (id ? `Record the return of ${id} to ${account ?? member}` : 'Record a return'),
    start: async (place, query) => ((await itemOf(place, query)) ? { day: await todayAt(place), ...query } : undefined),
    async fields(place, values) {
      const item = await itemOf(place, values);
      return [
        ...thingColumns(dataset).map((name) => ({ name })),
        { name: 'day', label: 'Returned on', kind: 'day', hint: 'The first day on which it no longer counts' },
        {
          ...{
            name: 'part',
            label: 'Only a part',
            kind: item?.kind === 'gas' ? 'number' : 'amount',
            unit: unitOf(item),
            isOptional: true,
          },
          hint: `How much went back. Leave it empty for all ${item ? `${grouped(sizeOf(item))} ${unitOf(item)}` : 'of it'}`,
        },
      ];
    },
    async row(place, values) {
      const { day = '', part } = values;
      const item = await itemOf(place, values);
      if (!item) throw new UsageError('There is no such item on file.');
      if (item.released_on) throw new UsageError(`It is on file as returned on ${item.released_on}.`);
      const since = [item.deposited_on, item.from ?? ''].map(String).sort()[1] ?? '';
      if (day < since) throw fieldError('day', `It has been held as it is only since ${since}.`);
      const rest = decimal(sizeOf(item)).minus(part ?? sizeOf(item));
      if (rest.lt(0)) throw fieldError('part', `Only ${grouped(sizeOf(item))} ${unitOf(item)} is held.`);
      const cells = Object.fromEntries(Object.keys(dataset.columns).map((name) => [name, item[name]?.toString()]));
      return rest.isZero()
        ? { ...cells, released_on: day }
        : { ...cells, from: day, [sizeColumn(item)]: rest.toFixed() };
    },
    done: ({ id, part }) => `The return of ${part ? 'a part of ' : ''}${id} is recorded.`,
    async list(c) {
      // From a member's page, only what that member or account holds.
      const { member, account } = c.req.query();
      const accounts = new Set<unknown>(
        member ? (await directoryOf(c.var.site.store, c.var.market)).accountsOf(member) : [],
      );
      const isAsked = (item: Cells): boolean =>
        account ? item.account === account : !member || item.member === member || accounts.has(item.account);
      const items = [...(await itemsIn(c.var)).values()].filter((item) => !item.released_on && isAsked(item));
      if (items.length === 0) return paragraph('Nothing is held that could be returned.');
      const cellsOf = (item: Cells) => [
        String(item.id),
        String(item.account ?? item.member),
        inWords(String(item.kind)),
        sizeOf(item),
        unitOf(item),
      ];
      const sheet = table(['Reference', 'Held for', 'Kind', numeric('Held'), 'In'], items.map(cellsOf));
      const { shown, pager } = paged(c, items);
      const linked = shown.map((item) => [
        ...cellsOf(item),
        link(deskPath(c.var.market, 'enter/return', queryOf(dataset, item)), 'Record its return'),
      ]);
      return [drawn(sheet, linked, [...sheet.columns, 'Action']), pager];
    },
  };
}
