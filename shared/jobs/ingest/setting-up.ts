import { setup } from '../../clearing/setup.ts';
import type { Catalog } from './catalog.ts';

type Files = Pick<Catalog, 'files'>;

export const hasMembers = ({ files }: Files): boolean =>
  files.some(({ dataset, accepted }) => dataset === 'members' && (accepted?.rows ?? 0) > 0);

/** By the file's name, which stays in the catalog: no withdrawal can silence a market, or set one going. */
export const hasTaken = ({ files }: Files, step: 'begun' | 'live'): boolean =>
  files.some(({ dataset, name }) => dataset === setup.name && name.endsWith(`/${step}.jsonl`));

/** Such a market is not run, and none of its members is mailed. */
export const isBeingSetUp = (catalog: Files): boolean => hasTaken(catalog, 'begun') && !hasTaken(catalog, 'live');
