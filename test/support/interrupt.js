// Preloaded into a ballast process. At its Nth write, to a file or to the database, the process is killed or finds the
// disk full. With no N it reports how many writes there were.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { Level } from 'level';

const { INTERRUPT_AT, INTERRUPT_BY } = process.env;
let writes = 0;

function interrupt(owner, method, failure) {
  const write = owner[method];
  owner[method] = function (...args) {
    if (++writes >= Number(INTERRUPT_AT)) {
      if (INTERRUPT_BY === 'kill') process.kill(process.pid, 'SIGKILL');
      throw Object.assign(new Error(failure.message), failure);
    }
    return write.apply(this, args);
  };
}

for (const method of ['writeFileSync', 'renameSync']) {
  interrupt(fs, method, { code: 'ENOSPC', syscall: 'write', message: 'ENOSPC: no space left on device, write' });
}
for (const method of ['_put', '_del']) {
  interrupt(Level.prototype, method, {
    code: 'LEVEL_IO_ERROR',
    message: 'IO error: 000003.log: No space left on device',
  });
}
syncBuiltinESMExports();
if (!INTERRUPT_AT) process.on('exit', () => console.error(`writes: ${writes}`));
