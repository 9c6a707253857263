import { nextToClose } from '../../../shared/jobs/close/due.ts';
import { readRegister } from '../../../shared/jobs/close/log.ts';
import { pathOf } from '../../pages/page.ts';
import type { ItemSource } from './item.ts';

export const closingItems: ItemSource = async ({ store, market, book }) => {
  const period = nextToClose(book, await readRegister(store, market.name));
  if (!period) return [];
  const href = pathOf('desk', market.name, 'close');
  return [{ urgency: 'soon', kind: 'Closing', title: `${period.name} has ended, and is not closed yet`, href }];
};
