import type { Market } from '../../../shared/clearing/market.ts';
import type { Dataset } from '../../../shared/core/dataset.ts';
import { table } from '../../../shared/core/document.ts';
import { UsageError } from '../../../shared/core/errors.ts';
import { grouped } from '../../../shared/core/money.ts';
import { type ParameterListing, parametersOn } from '../../../shared/desk/parameters.ts';
import { readCatalog } from '../../../shared/jobs/ingest/catalog.ts';
import { loadOutline } from '../../../shared/jobs/run/load-facts.ts';
import type { Place } from '../../forms/definition.ts';
import type { Field, Values } from '../../forms/field.ts';
import { drawn } from '../../pages/pieces.ts';
import { deskPath, link } from '../links.ts';
import { fieldOfColumn, fieldOfType } from './columns.ts';
import { type Entry, todayAt } from './entry.ts';

function valueText({ value, unit, type }: ParameterListing): string {
  if (value === null) return 'not set';
  if (type === 'boolean') return value === 'true' ? 'yes' : 'no';
  return unit === null ? value : `${grouped(value)} ${unit}`.trim();
}

async function inForce(place: Place): Promise<ParameterListing[]> {
  const { site, market } = place;
  const datasets = market.datasets.filter(({ name }) => ['parameters', 'members', 'accounts', 'events'].includes(name));
  const { facts } = await loadOutline(
    site.store.blobs,
    { ...market, datasets },
    await readCatalog(site.store, market.name),
  );
  return parametersOn(market, facts, await todayAt(place), {});
}

const NARROWER = { market: [], member: ['member'], account: ['member', 'account'] };

/** A parameter is chosen by its label, and its value is asked for in its own unit. */
export function parameterEntry({ parameters }: Market, dataset: Dataset): Entry {
  const named = (values: Values) => parameters.find(({ name }) => name === values.name);
  return {
    ...{
      dataset,
      heading: 'Parameters',
      about: "The rulebook's figures and the house's own, for the market, a member or an account.",
    },
    title: (values) => (named(values) ? `Set: ${named(values)?.label}` : 'Set a parameter'),
    start: async (place, query) => named(query) && { from: await todayAt(place), ...query },
    async fields(place, values) {
      const parameter = named(values);
      const now = (await inForce(place)).find(({ name }) => name === values.name);
      if (!parameter || !now) throw new UsageError('Choose a parameter from the list.');
      const hint = [
        `It is now ${valueText(now)}`,
        parameter.article,
        parameter.type.kind === 'time' && 'Write it as 11:00',
      ];
      const fields: Field[] = [
        { name: 'name' },
        { name: 'value', label: 'New value', hint: hint.filter(Boolean).join('. '), ...fieldOfType(parameter.type) },
      ];
      const hasDeadline = /increase|additional/i.test(parameter.name);
      for (const name of [
        'from',
        'until',
        ...NARROWER[parameter.scope ?? 'account'],
        ...(hasDeadline ? ['due'] : []),
        'reason',
      ]) {
        const column = dataset.columns[name];
        if (column) fields.push(await fieldOfColumn(place, dataset, name, column));
      }
      return fields;
    },
    row: async (_, values) => Object.fromEntries(Object.keys(dataset.columns).map((name) => [name, values[name]])),
    done: (values) => `${named(values)?.label} is set from ${values.from}.`,
    async list(c) {
      const all = await inForce(c.var);
      const cellsOf = (one: ParameterListing) => [
        one.label,
        valueText(one),
        one.source ? 'The house' : one.assumption ? 'Assumed' : (one.article ?? ''),
        `${one.settings.filter(({ member, account }) => member || account).length || ''}`,
      ];
      const sheet = table(['Parameter', 'Now', 'Set by', 'Exceptions'], all.map(cellsOf));
      return drawn(
        sheet,
        all.map((one) => [
          ...cellsOf(one),
          link(deskPath(c.var.market, 'enter/parameters', { name: one.name }), 'Change'),
        ]),
        [...sheet.columns, 'Action'],
      );
    },
  };
}
