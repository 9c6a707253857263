import * as z from 'zod';
import { periodOf } from '../../clearing/closing/period.ts';
import { closePeriod } from '../close/close-period.ts';
import { marketIn, operation } from './operation.ts';

/** It fixes the figures. The door then has the papers made. */
export const close = operation(z.strictObject({ market: z.string(), period: z.string() }), async (context, given) => {
  const market = marketIn(context, given.market);
  const {
    period,
    at,
    by = null,
    closedWith,
  } = await closePeriod(context.store, market, periodOf(given.period), context.by);
  return { market: market.name, period, closedAt: at, closedBy: by, closedWith };
});
