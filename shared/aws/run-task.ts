import * as z from 'zod';
import type { Outgoing } from './queues.ts';

/** What the run queue carries. */
export const runTask = z.discriminatedUnion('task', [
  z.object({
    task: z.enum(['daily', 'calls', 'sweep']),
    market: z.string(),
    scheduledTime: z.iso.datetime({ offset: true }),
  }),
  z.object({ task: z.enum(['drop', 'close']), market: z.string() }),
]);

export type RunTask = z.infer<typeof runTask>;

/** Scheduler puts the time for which a schedule was due in place of this, however late it fires. */
export const SCHEDULED_TIME = '<aws.scheduler.scheduled-time>';

export const runMessage = (task: RunTask): Outgoing => ({ body: JSON.stringify(task), group: task.market });

/** The test of `ballast doctor` passes through the run queue, in a group of its own so that it keeps no market waiting. */
export const probeTask = z.object({ task: z.literal('probe') });

export const PROBE_MESSAGE: Outgoing = { body: JSON.stringify({ task: 'probe' }), group: 'probe' };
