import { bilateral } from './bilateral.ts';
import { calls } from './calls.ts';
import { cover } from './cover.ts';
import { defaults } from './defaults.ts';
import { escalation } from './escalation.ts';
import { funds } from './funds.ts';
import { guarantees } from './guarantees.ts';
import { labels } from './labels.ts';
import { letters } from './letters.ts';
import { pages } from './pages.ts';
import { parameters } from './parameters.ts';
import { releases } from './releases.ts';
import { statements } from './statements.ts';
import { terms } from './terms.ts';
import { warnings } from './warnings.ts';

/** German. Model-written: a house should have it checked. */
export const messages = {
  ...letters,
  ...calls,
  ...terms,
  ...labels,
  ...warnings,
  ...releases,
  ...cover,
  ...funds,
  ...parameters,
  ...bilateral,
  ...escalation,
  ...defaults,
  ...guarantees,
  ...statements,
  ...pages,
};
