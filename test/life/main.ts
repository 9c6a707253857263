import { parseArgs } from 'node:util';
import { liveFailures } from './failures.ts';
import { liveHistory } from './histories.ts';
import { live } from './live.ts';
import { LIVES } from './markets.ts';

const { values } = parseArgs({
  options: {
    market: { type: 'string', multiple: true, default: Object.keys(LIVES) },
    seed: { type: 'string', default: '0' },
    count: { type: 'string', default: '1' },
    histories: { type: 'string' },
    failures: { type: 'boolean' },
    bail: { type: 'boolean' },
  },
});

let [passed, failed] = [0, 0];
const lives = values.histories
  ? [liveHistory]
  : values.market.map((market) => (seed) => (values.failures ? liveFailures : live)(market, seed));
const end = Number(values.seed) + Number(values.histories ?? values.count);
for (const one of lives) {
  for (let seed = Number(values.seed); seed < end && !(values.bail && failed); seed++) {
    try {
      await one(seed);
      passed++;
    } catch (error) {
      failed++;
      console.error(`FAILED: ${error.code === 'ERR_ASSERTION' ? error.message : error.stack}`);
    }
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
