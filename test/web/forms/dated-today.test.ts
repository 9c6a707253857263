import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { CALL, marginOf, onCall } from '../../jobs/controls-support.ts';
import { operatorAt } from './support.ts';

// On Friday morning the latest run is Thursday's, and a form dates its row Friday.

function setClock(moment) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(moment), shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
}

async function onFridayMorning(files) {
  setClock('2026-10-01T20:00:00+03:00');
  const desk = await onCall(files);
  vi.setSystemTime(Date.parse('2026-10-02T08:00:00+03:00'));
  const ada = await operatorAt(desk);
  const ask = async (what, fields) => (await ada.open(`/desk/ibex/enter/${what}`)).send(fields);
  return { ...desk, ada, ask, enter: async (what, fields) => (await ask(what, fields)).confirm() };
}

describe('a letter goes to the address of the day on which it is written', () => {
  const calledAt = (mail) => mail.filter(({ kind }) => kind.startsWith('call-')).flatMap(({ to }) => to);

  test('where the address was entered that morning', async () => {
    const desk = await onFridayMorning();
    await desk.enter('members?member=SOUTH', { email: 'right@south.example' });
    await desk.newMail();
    await desk.enter('return?id=s0&account=S-1', {});
    expect(calledAt(await desk.newMail())).toEqual(['right@south.example']);
  });

  test('where it was filed ahead, and the day has had no run', async () => {
    const desk = await onFridayMorning({
      'ibex/members/new.csv': 'member,from,name,email\nNORTH,2026-10-02,North Power,right@north.example\n',
    });
    expect(calledAt((await desk.act('call', { call: CALL, action: 'cancel' })).mail)).toEqual(['right@north.example']);
  });
});

describe('four eyes hold from the day that is given', () => {
  const cancel = (desk) => desk.act('call', { call: CALL, action: 'cancel' }, 'Ada');

  test('and cannot be taken back by one person that same morning', async () => {
    const desk = await onFridayMorning();
    await desk.enter('parameters?name=fourEyes', { value: 'true' });
    await desk.act('withdraw', { file: 'ibex/parameters/entered-1.jsonl' }, 'Ada');
    const { awaits, calls, reviews } = await cancel(desk);
    expect([awaits, calls.length]).toEqual([expect.stringContaining('REVIEW'), 1]);
    expect(reviews[0].reason).toContain('ends the four-eyes rule');
    expect(await desk.replaysAll()).toBe(true);
  });

  test('before that day has had a run', async () => {
    const desk = await onFridayMorning({ 'ibex/parameters/eyes.csv': 'name,from,value\nfourEyes,2026-10-02,true\n' });
    const { awaits, calls } = await cancel(desk);
    expect(calls).toHaveLength(1);
    await expect(desk.act('approve', { review: awaits }, 'Ada')).rejects.toThrow('four-eyes');
    expect((await desk.act('approve', { review: awaits }, 'Bo')).calls).toEqual([]);
    expect(await desk.replaysAll()).toBe(true);
  });
});

test('a change that takes effect at a later run shows what it will do then', async () => {
  const desk = await onFridayMorning();
  // 250 MWh at 50 a day: two days are 25,000, and three are 37,500. N-1 holds 10,000.
  const asked = await desk.ask('parameters?name=dayFactor', { value: '3' });
  expect(asked.text).not.toContain('No figure changes');
  expect(asked.text).toMatch(
    /run of 2026-10-02.*N-1 required 25,000.00 EUR 37,500.00 EUR N-1 shortfall 15,000.00 EUR 27,500.00 EUR/,
  );
  expect((await desk.ask('return?id=s0&account=S-1', { day: '2026-10-05' })).text).toMatch(
    /run of 2026-10-05.*S-1 collateral 77,777.00 EUR 0.00 EUR/,
  );
  expect((await asked.confirm()).text).toContain('is set from 2026-10-02');
  expect((await desk.run('2026-10-02')).markets.ibex.requirements[0].required).toBe('37500.00');
});

test("a parameter is tried on today's positions where those of its day have yet to come", async () => {
  const desk = await onFridayMorning();
  expect((await desk.ask('parameters?name=dayFactor', { value: '3', from: '2026-11-02' })).text).toMatch(
    /run of 2026-11-02.*N-1 required 25,000.00 EUR 37,500.00 EUR.*SOUTH South Trading Change of parameters from 2026-11-02/,
  );
});

test('the preview of a slip says when its call goes by itself', async () => {
  const desk = await onFridayMorning();
  const [row] = marginOf(70_000_000, '2026-10-01');
  const { text } = await desk.ask('trades', { ...row, account: 'S-1' });
  expect(text).toMatch(/go by themselves.*IBEX-\d+-S-1, to SOUTH: at Friday 2026-10-02 10:00 Sofia time/);
});
