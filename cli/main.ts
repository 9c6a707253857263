import { isMainThread } from 'node:worker_threads';
import { CommanderError } from 'commander';
import { EXIT_USAGE, reportFailure } from './failure.ts';
import { buildProgram } from './program.ts';

async function main(): Promise<void> {
  // The SDK is pinned to releases that run on Node 20, so its warning about later ones does not apply.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? undefined : reportFailure(error)),
  );
  // The embedded database reports a failed write by throwing outside any promise. Every commit is atomic, so stop at once.
  process.on('uncaughtException', (error) => process.exit(reportFailure(error)));

  try {
    await buildProgram().parseAsync();
  } catch (error) {
    process.exitCode = error instanceof CommanderError ? error.exitCode && EXIT_USAGE : reportFailure(error);
  }
}

// In the bundle every module has the launcher's address, so a thread that starts its own module comes here.
if (isMainThread) main();
else import('./local/reader-thread.ts');
