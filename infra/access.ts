import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { closingsLog } from '../shared/jobs/close/log.ts';
import { dropsLog } from '../shared/jobs/ingest/catalog.ts';
import { CONFIRMATIONS } from '../shared/jobs/operations/confirm.ts';
import { runsLog } from '../shared/jobs/run/book.ts';
import { alertsLog } from '../shared/jobs/send/alerts.ts';
import { deliveryKey } from '../shared/jobs/send/delivery.ts';
import type { FunctionName } from './function-names.ts';
import { STAGED_UPLOADS, type Storage } from './storage.ts';

/** What a function may touch: partition keys of the table, and prefixes of the state bucket. */
export interface Access {
  readonly table: Partial<Record<'GetItem' | 'Query' | 'PutItem' | 'BatchWriteItem' | 'DeleteItem', readonly string[]>>;
  readonly get: readonly string[];
  readonly put: readonly string[];
}

const [drops, runs, alerts, mail] = [dropsLog('*').pk, runsLog('*').pk, alertsLog.pk, deliveryKey('*').pk];
const [pages, orders, done, cursors] = ['pages#*', 'orders#*', 'outbox#*', 'outbox#cursors'];
const [tokens, links, sessions, rates] = ['access#tokens', 'access#links', 'access#sessions', 'access#rates'];
const [people, accessTrail] = ['access#people', 'access#trail'];

const closings = closingsLog('*').pk;
const alpexLogs = [dropsLog('alpex').pk, runsLog('alpex').pk];

const filing: Access = {
  table: { Query: [drops, alerts], GetItem: [drops, alerts], PutItem: [drops, alerts] },
  get: ['facts'],
  put: ['facts', 'letters/drops', 'letters/alerts'],
};

const operating = {
  table: {
    Query: [drops, runs, closings, alerts, pages, orders, done, mail],
    GetItem: [drops, runs, closings, alerts, pages, orders, cursors, CONFIRMATIONS],
    PutItem: [drops, runs, closings, alerts, pages, orders, cursors, CONFIRMATIONS],
    BatchWriteItem: [orders],
    DeleteItem: [pages],
  },
  get: ['facts', 'runs', 'orders', 'letters'],
  put: ['facts', 'runs', 'orders', 'letters', 'reports'],
} satisfies Access;

const granting = [tokens, links, people, accessTrail];

/** What the operators' function needs besides, where there is a login area. It can open no session. */
export const ISSUING_TOKENS: Access = {
  table: {
    Query: granting,
    GetItem: granting,
    PutItem: granting,
    DeleteItem: [links],
  },
  get: [],
  put: [],
};

// A conditional write that fails is read back, so each PutItem has its GetItem. Nothing may delete an object.
export const ACCESS: Record<FunctionName, Access> = {
  ingest: filing,
  'set-aside': filing,
  'adopt-bucket': { table: {}, get: [], put: [] },
  run: {
    table: {
      Query: [drops, runs, closings, alerts, pages, orders, done, mail],
      GetItem: [drops, runs, pages, orders, cursors],
      PutItem: [runs, pages, orders, cursors],
      BatchWriteItem: [orders],
      DeleteItem: [pages],
    },
    get: ['facts', 'runs', 'orders'],
    put: ['runs', 'orders', 'letters/runs', 'reports'],
  },
  close: {
    table: {
      Query: [drops, runs, closings, orders, done],
      GetItem: [drops, runs, closings, orders, cursors],
      PutItem: [closings, cursors],
    },
    get: ['facts', 'runs', 'orders'],
    put: ['runs/*/closings', 'letters/closings'],
  },
  send: {
    table: {
      Query: [drops, runs, closings, alerts, done],
      GetItem: [drops, runs, closings, alerts, mail, done],
      PutItem: [alerts, mail, done],
    },
    get: ['letters'],
    put: ['letters/alerts'],
  },
  feedback: {
    table: { Query: [alerts], GetItem: [alerts, mail], PutItem: [alerts, mail] },
    get: [],
    put: ['letters/alerts'],
  },
  operate: operating,
  web: {
    table: {
      ...operating.table,
      Query: [...operating.table.Query, ...granting, sessions],
      GetItem: [...operating.table.GetItem, ...granting, sessions, rates],
      PutItem: [...operating.table.PutItem, ...granting, sessions, rates],
      DeleteItem: [pages, links, sessions],
    },
    get: [...operating.get, 'reports', STAGED_UPLOADS],
    put: [...operating.put, STAGED_UPLOADS],
  },
  'order-check': {
    table: {
      Query: [...alpexLogs, orders],
      GetItem: [...alpexLogs, orders],
      PutItem: [orders],
      BatchWriteItem: [orders],
    },
    get: ['facts/alpex', 'runs/alpex', 'orders'],
    put: ['orders'],
  },
};

export const allow = (actions: string[], resources: string[], conditions?: Record<string, unknown>): PolicyStatement =>
  new PolicyStatement({ actions, resources, conditions });

export const readingDrops = ({ drops }: Storage): PolicyStatement[] => [
  allow(['s3:GetObject', 's3:GetObjectVersion'], [drops.arnForObjects('*')]),
  // Without these, S3 says "access denied" of a version that has been deleted.
  allow(['s3:ListBucket', 's3:ListBucketVersions'], [drops.bucketArn]),
];

export function statementsFor({ table, get, put }: Access, storage: Storage): PolicyStatement[] {
  const under = (action: string, prefixes: readonly string[]): PolicyStatement[] => {
    const objects = prefixes.map((prefix) => storage.state.arnForObjects(`${prefix}/*`));
    return objects.length > 0 ? [allow([action], objects)] : [];
  };
  return [
    ...Object.entries(table).map(([action, keys]) =>
      allow([`dynamodb:${action}`], [storage.table.tableArn], {
        'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': keys },
      }),
    ),
    ...under('s3:GetObject', get),
    ...under('s3:PutObject', put),
    ...(storage.key && put.length > 0 ? [allow(['kms:Decrypt', 'kms:GenerateDataKey'], [storage.key.keyArn])] : []),
  ];
}
