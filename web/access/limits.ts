import type { MiddlewareHandler } from 'hono';
import { fingerprint } from '../../shared/core/digest.ts';
import { ACCESS } from '../../shared/jobs/access/subject.ts';
import { untilSettled } from '../../shared/storage/queries.ts';
import { getRecord, putRecord } from '../../shared/storage/records.ts';
import { say } from '../../shared/wording/draft.ts';
import type { Env } from '../site.ts';
import { refuse } from './identify.ts';

const MOST_A_MINUTE = { member: 12, operator: 60 };

/** For what works a market out again. The count is in the table, since a stack has many processes. */
export const costly: MiddlewareHandler<Env> = async (c, next) => {
  const { site, person } = c.var;
  const { table, clock } = site.store;
  const key = { pk: `${ACCESS}rates`, sk: fingerprint(person.by) };
  const minute = Math.floor(clock.now() / 60_000);
  const isAllowed = await untilSettled(clock, 'count a request', async () => {
    const stored = await getRecord<{ minute: number; count: number }>(table, key);
    const count = stored?.data.minute === minute ? stored.data.count + 1 : 1;
    if (count > MOST_A_MINUTE[person.isOperator ? 'operator' : 'member']) return { value: false };
    const next = { revision: (stored?.revision ?? 0) + 1, data: { minute, count, nonce: clock.nonce() } };
    return (await putRecord(table, key, next)) ? { value: true } : undefined;
  });
  if (!isAllowed) {
    c.header('Retry-After', '60');
    throw refuse(429, c.var.voice.text(say('page-too-often')));
  }
  await next();
};
