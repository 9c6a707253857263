import { Hono } from 'hono';
import type { Env } from '../site.ts';
import { calls } from './call.ts';
import { memberPages } from './member/page.ts';
import { members } from './members.ts';
import { fund } from './membership/fund.ts';
import { guarantees } from './membership/guarantees.ts';
import { joining } from './membership/joining.ts';
import { overview } from './overview.ts';
import { reviews } from './review.ts';
import { workings } from './working.ts';

/** The pages on which a market's figures are read. */
export const riskPages = new Hono<Env>();
for (const routes of [overview, members, memberPages, workings, calls, reviews, guarantees, fund, joining])
  riskPages.route('/', routes);
