import { Hono } from 'hono';
import { ownMember } from '../access/identify.ts';
import type { Env } from '../site.ts';
import { forecast } from './forecast.ts';
import { inOwnLanguage } from './frame.ts';
import { history } from './history.ts';
import { letters } from './letters.ts';
import { papers } from './papers.ts';
import { releases } from './releases.ts';
import { requests } from './requests.ts';
import { standing } from './standing.ts';
import { statements } from './statements.ts';
import { tokens } from './tokens.ts';
import { whatIf } from './what-if.ts';

/** One member's pages. */
export const ownPages = new Hono<Env>().use(ownMember, inOwnLanguage);
for (const routes of [standing, history, forecast, whatIf, releases, requests, tokens, letters, statements, papers])
  ownPages.route('/', routes);
