import * as z from 'zod';
import { UsageError } from '../../core/errors.ts';
import { endAccess, endToken, giveToken } from '../access/changes.ts';
import { directoryOf } from '../access/directory.ts';
import { describeToken, listTokens, originOf } from '../access/grants.ts';
import { findPerson } from '../access/register.ts';
import { marketIn, operation } from './operation.ts';

const name = z
  .string()
  .trim()
  .regex(/^[^\p{C}]{1,200}$/u, 'Give a name of up to 200 characters, on one line');

export const token = operation(
  z.strictObject({
    operator: name.optional(),
    market: z.string().optional(),
    member: z.string().optional(),
    name: name.optional(),
  }),
  async (context, { operator, market: named, member, name: person }) => {
    const { store, by } = context;
    if ((operator === undefined) === (member === undefined) || (member === undefined) !== (named === undefined)) {
      throw new UsageError('Give either --operator, or --market with --member.');
    }
    if (person !== undefined && member === undefined) throw new UsageError('--name goes with --member.');
    const market = named === undefined ? undefined : marketIn(context, named);
    if (market && !(await directoryOf(store, market)).names.has(member ?? '')) {
      throw new UsageError(`${market.title} has no member "${member}".`);
    }
    // On a stack, a name of one's own choosing would get round the four-eyes rule.
    const subject = market
      ? { market: market.name, member: member ?? '', name: person }
      : { operator: by.startsWith('AWS:') ? by : (operator ?? '') };
    return giveToken(context, subject, by, context.origin ?? (await originOf(store)));
  },
);

export const tokens = operation(
  z.strictObject({ revoke: z.string().optional(), end: z.string().optional() }),
  async (context, { revoke, end }) => {
    const { store, by } = context;
    if (revoke !== undefined) await endToken(store, revoke, by);
    if (end !== undefined) await endAccess(store, await findPerson(context, end), by);
    return { tokens: (await listTokens(store)).map(describeToken) };
  },
);
