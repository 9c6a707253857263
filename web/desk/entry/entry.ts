import type { Market } from '../../../shared/clearing/market.ts';
import type { Dataset } from '../../../shared/core/dataset.ts';
import type { Day } from '../../../shared/core/day.ts';
import { localTime } from '../../../shared/core/time.ts';
import { readBook } from '../../../shared/jobs/run/book.ts';
import { releaseOccasion } from '../../../shared/jobs/run/cycle.ts';
import type { Place } from '../../forms/definition.ts';
import type { Field, Values } from '../../forms/field.ts';
import type { Piece } from '../../pages/page.ts';
import type { Request } from '../../site.ts';

/** One thing that can be typed in: a row of a dataset, or a part of one under a name of its own. */
export interface Entry {
  readonly dataset: Dataset;
  /** What it is a list of: `Members`. */
  readonly heading: string;
  readonly about: string;
  title(values: Values): string;
  /** What the form starts with, from the page's query. Undefined where something must be chosen from the list first. */
  start(place: Place, query: Values): Promise<Values | undefined>;
  fields(place: Place, values: Values): Promise<Field[]>;
  row(place: Place, values: Values): Promise<Values>;
  /** What a person should know before confirming. It may refuse the row. */
  caution?(place: Place, values: Values): Promise<Piece>;
  done(values: Values): string;
  /** What is on file, with the way to change it. */
  list(c: Request): Promise<Piece>;
}

/** The day on which a change takes effect. Undefined before the first run, when there is no earlier day to protect. */
export async function marketDay({ site: { store }, market }: Place): Promise<Day | undefined> {
  const { book } = await readBook(store, market.name);
  return book.latest ? releaseOccasion(store, market, book).today : undefined;
}

export const todayAt = async (place: Place): Promise<Day> =>
  (await marketDay(place)) ?? localTime(place.site.store.clock.now(), place.market.timeZone).day;

export const datasetIn = ({ datasets }: Market, name: string): Dataset | undefined =>
  datasets.find((one) => one.name === name);
