import { describe, expect, it } from 'vitest';
import { readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { xml } from './support/gateway.ts';
import { cash, IBEX, told, useStack } from './support/ibex-desk.ts';
import { sqsEventOf } from './support/queues.ts';
import { OPERATOR } from './support/template.ts';

const deploy = useStack();
const filesOf = async (aws) => (await readCatalog(aws.store, 'ibex')).files;
const rows = (length) => Array.from({ length }, (_, i) => cash(`c${i}`, 'A1', 100));

/** Uploads without telling the queue. Returns S3's notifications. */
async function uploadQuietly(aws, ...versions) {
  aws.notifications.held = [];
  for (const files of versions) await aws.upload(files);
  return aws.notifications.held;
}

async function notify(aws, ...events) {
  for (const event of events) {
    await aws.send(aws.outputs.BallastIngestQueue, event);
    await aws.settle();
  }
}

describe('S3 events', () => {
  it('may repeat and come in any order: the sequencer orders versions of one second', async () => {
    const aws = await deploy();
    aws.notifications.held = [];
    for (let length = 1; length <= 16; length++) {
      aws.setTime('2026-10-01T09:00:00Z');
      await aws.upload({ 'ibex/collateral.csv': rows(length) });
    }
    const [earlier, later] = aws.notifications.held.slice(-2);
    expect([earlier, later].map((event) => JSON.parse(event).Records[0].s3.object.sequencer)).toEqual(['FFF', '1000']);
    await notify(aws, later, earlier, later);
    expect(await readCatalog(aws.store, 'ibex')).toMatchObject({ revision: 1, files: [{ accepted: { rows: 16 } }] });
  });

  it("read the version that they name, and date it by the object's time", async () => {
    const aws = await deploy('2026-10-01T09:00:00Z');
    const [first] = await uploadQuietly(aws, { 'ibex/collateral.csv': rows(1) }, { 'ibex/collateral.csv': rows(2) });
    aws.setTime('2026-10-01T15:00:00Z');
    await notify(aws, first);
    const droppedAt = Date.parse('2026-10-01T09:00:00Z');
    expect(await filesOf(aws)).toMatchObject([{ accepted: { rows: 1, versionId: 'v1', droppedAt } }]);
  });

  it('have form-encoded keys, and a name is the same however its accents are written', async () => {
    const aws = await deploy();
    const name = 'ibex/collateral/Εγγύηση 1+1 & 50%.csv';
    await aws.upload({ [name]: rows(1), [name.normalize('NFD')]: rows(2) });
    await aws.settle();
    expect(await filesOf(aws)).toMatchObject([{ name, accepted: { rows: 2 } }]);
  });

  it("include a test event, folders and editors' litter, which pass in silence", async () => {
    const aws = await deploy();
    expect(await aws.length('BallastIngestQueue')).toBe(1);
    await aws.upload({ 'ibex/trades/': '', 'ibex/.DS_Store': 'x', 'ibex/~$members.xlsx': 'x' });
    await aws.settle();
    expect([await aws.length('BallastIngestQueue'), await aws.newMail(), await filesOf(aws)]).toEqual([0, [], []]);
  });

  it('fail one by one, so that a bad message holds up no other', async () => {
    const aws = await deploy();
    const [good] = await uploadQuietly(aws, { 'ibex/members.csv': IBEX['ibex/members.csv'] });
    const foreign = good.replaceAll(aws.outputs.BallastDropsBucket, 'another-bucket');
    const messages = ['desk@alfa.test is no JSON', good, foreign].map((Body, i) => ({
      ...{ Body, MessageId: `m${i}`, ReceiptHandle: 'gone', Attributes: { ApproximateReceiveCount: '1' } },
    }));
    expect(await aws.invoke('ingest', sqsEventOf(aws.functions.get('ingest').queue, messages))).toEqual({
      batchItemFailures: [{ itemIdentifier: 'm0' }, { itemIdentifier: 'm2' }],
    });
    expect(await filesOf(aws)).toMatchObject([{ name: 'ibex/members.csv' }]);
  });
});

describe('an upload', () => {
  it('that is misplaced is reported once, however often its event comes', async () => {
    const aws = await deploy();
    const [event] = await uploadQuietly(aws, { 'ibex/trade.csv': 'a,b' });
    await notify(aws, event, event);
    expect(await aws.newMail()).toMatchObject([
      { to: [OPERATOR], text: expect.stringContaining('no dataset of IBEX') },
    ]);
  });

  it('that was deleted before it was read is reported', async () => {
    const aws = await deploy();
    await aws.upload({ 'ibex/collateral.csv': rows(1) });
    aws.gateway.use(
      ({ method }) => method === 'HEAD',
      () => xml('', 404),
    );
    await aws.settle();
    expect(await aws.newMail()).toMatchObject([{ kind: 'file-ignored', text: expect.stringContaining('deleted') }]);
  });

  it('whose download breaks is neither rejected nor taken in part, but read again', async () => {
    const aws = await deploy();
    await aws.upload({ 'ibex/collateral.csv': rows(3000) });
    const mend = aws.gateway.use(
      ({ method, bucket }) => method === 'GET' && bucket === aws.outputs.BallastDropsBucket,
      async (_, next) => {
        mend();
        return { ...(await next()), cutAt: 80_000 };
      },
    );
    await aws.settle();
    expect(await filesOf(aws)).toEqual([]);
    await aws.retry();
    expect(await filesOf(aws)).toMatchObject([{ accepted: { rows: 3000 } }]);
  });

  it('that was rejected as ambiguous is read again when the conventions arrive', async () => {
    const aws = await deploy();
    const key = 'ibex/collateral/dépôt.csv'.normalize('NFD');
    await aws.upload({ [key]: [{ ...cash('c1', 'A1', 100), deposited_on: '03/04/2026' }] });
    await aws.settle();
    expect(told(await aws.newMail())).toEqual([`file-rejected ${OPERATOR}`]);
    await aws.upload({ 'ibex/conventions.csv': [{ dates: 'day-first' }] });
    await aws.settle();
    expect((await filesOf(aws)).map(({ accepted, errors }) => [accepted?.rows, errors])).toEqual([
      [1, undefined],
      [1, undefined],
    ]);
  });
});
