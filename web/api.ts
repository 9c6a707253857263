import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi';
import manifest from '../package.json' with { type: 'json' };
import { heading, paragraph, table } from '../shared/core/document.ts';
import { openRun } from '../shared/desk/stored-runs.ts';
import { html } from '../shared/reports/html/html.ts';
import { callJson, requirementJson, resultJson } from '../shared/reports/result-json.ts';
import { inMarket, operatorsOnly, ownMember, refuse } from './access/identify.ts';
import { ownDay } from './member/days.ts';
import { openMarket } from './open-market.ts';
import { show } from './pages/page.ts';
import type { Env } from './site.ts';

const money = (about: string) => z.string().describe(`${about}, with two decimals`);
const holder = {
  member: z.string().describe("The member's id"),
  account: z.string().nullable().describe('Null where a market works per member'),
};

const requirement = z.looseObject({
  ...holder,
  required: money('The margin'),
  collateral: money('What is held, as valued'),
  shortfall: money('The cash that would put everything right'),
  cashShortfall: money('What is missing from the part that must be cash'),
  due: z.string().nullable().describe('The earliest open deadline, as an ISO time with its offset'),
  paymentReference: z.string().describe('ISO 11649, fixed for the holder'),
});

const call = z.looseObject({
  id: z.string().describe('It stays the same for the life of the call'),
  ...holder,
  amount: money('What is called'),
  toPay: money('The same, less what has been posted while the figures are being confirmed'),
  overdue: money('The part of that whose deadline has passed'),
  due: z.string().describe('Its earliest open deadline'),
  stage: z
    .enum(['opened', 'increased', 'reminded', 'overdue', 'met'])
    .describe('opened, increased, reminded, overdue or met'),
  closedBy: z
    .enum(['collateral', 'requirement', 'correction', 'operator', 'default'])
    .optional()
    .describe('Once closed: collateral, requirement, correction, operator or default'),
});

const results = z.looseObject({
  date: z.string().describe('The business date of the run'),
  currency: z.string().describe('Of every amount'),
  status: z.enum(['complete', 'incomplete']).describe('If incomplete, the figures may be too low'),
  requirements: z.array(requirement).describe('One for each holder'),
  calls: z.array(call).describe('The open ones'),
  closedCalls: z.array(call).describe('Those closed on the day'),
});

const routeOf = <Path extends string>(path: Path, summary: string, params: z.ZodObject) =>
  createRoute({
    ...{ method: 'get', path, summary, security: [{ token: [] }] },
    request: { params, query: z.object({ date: z.iso.date().optional().describe('The latest run if left out') }) },
    responses: {
      200: { description: summary, content: { 'application/json': { schema: results } } },
      401: { description: 'No token, or one that has been revoked' },
      403: { description: 'It is not open to this token' },
      404: { description: 'There is no such run' },
    },
  });

const ROUTES = [
  routeOf('/api/v1/markets/{market}', "A market's results, for an operator", z.object({ market: z.string() })),
  routeOf(
    '/api/v1/markets/{market}/members/{member}',
    "One member's requirements and calls",
    z.object({ market: z.string(), member: z.string() }),
  ),
];

export const api = new OpenAPIHono<Env>();

for (const route of ROUTES) api.openAPIRegistry.registerPath(route);
api.openAPIRegistry.registerComponent('securitySchemes', 'token', { type: 'http', scheme: 'bearer' });
api.doc31('/api/v1/openapi.json', { openapi: '3.1.0', info: { title: 'Ballast', version: manifest.version } });

api.get('/api/v1/markets/:market', operatorsOnly, inMarket, async (c) => {
  const source = await openMarket(c.var.site.store, c.var.market);
  const date = c.req.query('date') ?? source.book.latest?.date;
  if (!source.book.days.some((day) => day.date === date)) throw refuse(404, 'There is no such run.');
  const { result } = await openRun(source, { date });
  return c.json({ schemaVersion: 1, market: result.market, date, ...resultJson(result) });
});

// Behind an HTTP API, a slash in the id arrives decoded.
api.get('/api/v1/markets/:market/members/:member{.+}', ownMember, async (c) => {
  const { member, date, currency, isComplete, requirements, calls, met } = await ownDay(c, c.req.query('date'));
  const market = c.var.market.name;
  const published = {
    ...{ schemaVersion: 1, market, member, date, currency, status: isComplete ? 'complete' : 'incomplete' },
    requirements: requirements.map((row) => requirementJson(market, row)),
    calls: calls.map(callJson),
    closedCalls: met.map(callJson),
  };
  return c.json(published);
});

const fieldsOf = ({ shape }: z.ZodObject) =>
  table(
    ['Field', 'Meaning'],
    Object.entries(shape).map(([name, type]) => [name, (type as z.ZodType).description ?? '']),
  );

api.get('/api/v1', (c) =>
  show(
    c,
    { title: 'The API' },
    html`<p>Send <code>Authorization: Bearer TOKEN</code>. Members make tokens under Settings. The <a href="/api/v1/openapi.json">OpenAPI description</a> has the same as this page.</p>`,
    table(
      ['GET', 'Gives'],
      ROUTES.map(({ path, summary }) => [path, summary]),
    ),
    paragraph('Add ?date=YYYY-MM-DD for an earlier day. Money is a string. Fields are only ever added.'),
    [
      heading('The answer'),
      fieldsOf(results),
      heading('A requirement'),
      fieldsOf(requirement),
      heading('A call'),
      fieldsOf(call),
    ],
  ),
);
