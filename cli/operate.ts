import { type InputOf, type OperationName, type OutcomeOf, perform } from '../shared/jobs/operations/index.ts';
import type { OperationContext } from '../shared/jobs/operations/operation.ts';
import { MARKETS } from '../shared/markets/index.ts';
import { reopenedInPlace } from './local/changed-files.ts';
import { actorOf, type StateOptions } from './options.ts';
import { withWorkspace } from './workspace.ts';

/** Does an operation on the local state, or has the stack do it, and sees to its mail. */
export async function operate<Name extends OperationName>(
  options: StateOptions,
  name: Name,
  input: InputOf<Name>,
  { mails = true, access = 'write' }: { mails?: boolean; access?: 'read' | 'write' } = {},
): Promise<OutcomeOf<Name>> {
  if (options.stack) return (await import('./stack/call-stack.ts')).callStack(options.stack, name, input);
  return withWorkspace(options, access, async ({ store, sendMail }) => {
    const reopen: OperationContext['reopen'] = (file, version) => reopenedInPlace(store.blobs, file, version);
    const outcome = await perform({ store, markets: MARKETS, by: actorOf(options), reopen }, name, input);
    if (mails) await sendMail(MARKETS.map((market) => market.name));
    return outcome as OutcomeOf<Name>;
  });
}
