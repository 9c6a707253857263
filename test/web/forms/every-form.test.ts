import { expect, test } from 'vitest';
import { CONFIRMATIONS } from '../../../shared/jobs/operations/confirm.ts';
import { OPERATOR, openDesk } from '../../support/desk.ts';
import { siteOf } from '../support.ts';
import { CASES, NO_FORMS } from './cases.ts';
import { browsing } from './support.ts';

test('every route that takes a form has a case', async () => {
  const posted = siteOf(await openDesk()).app.routes.flatMap(({ method, path }) => (method === 'POST' ? path : []));
  expect([...new Set(posted)].sort()).toEqual([...new Set([...Object.keys(CASES), ...NO_FORMS])].sort());
});

/** A store that lists what is written to its table, but for what only counts or notes a request. */
function watched(store) {
  const writes = [];
  async function putIf(item) {
    const isWritten = await store.table.putIf(item);
    if (isWritten && item.pk !== CONFIRMATIONS && !/^(outbox#|access#rates)/.test(item.pk)) writes.push(item.pk);
    return isWritten;
  }
  return { store: { ...store, table: { ...store.table, putIf } }, taken: () => writes.splice(0) };
}

test.each(Object.keys(CASES))(
  '%s acts once, however often it is sent, and does no harm from an old page',
  async (route) => {
    const { desk, fields, steps, who, addsAnother, storesNothing = false } = await CASES[route]();
    const named = { market: 'ibex', member: 'NORTH', ...steps };
    const path = route.replace(/:(\w+)/g, (_, name) => named[name]);
    const own = who ?? (route.startsWith('/markets') ? { market: named.market, member: named.member } : undefined);
    const { store, taken } = watched(desk.store);
    const { signIn, faults } = siteOf({ store });
    const [user, colleague] = [
      browsing(await signIn(own ?? { operator: 'Ada' })),
      browsing(await signIn(own ?? { operator: 'Bo' })),
    ];
    await desk.newMail();
    taken();

    const asked = await user.ask(path, fields, 'first');
    const isConfirmed = asked.markup.includes('name="token"');
    const old = isConfirmed && (await colleague.ask(path, fields));
    if (isConfirmed) expect([taken(), await desk.newMail()]).toEqual([[], []]);
    const done = isConfirmed ? await asked.confirm() : asked;
    expect([done.status < 400, done.text]).toEqual([true, expect.not.stringContaining('Nothing has been done')]);
    expect(taken().length === 0).toBe(storesNothing);
    const toMembers = (await desk.newMail()).filter(({ to }) => !to.includes(OPERATOR));
    if (!isConfirmed) expect(toMembers).toEqual([]);

    for (const again of [isConfirmed && (await asked.confirm()), await user.ask(path, fields, 'first')].filter(Boolean))
      expect([again.status, again.markup]).toEqual([303, expect.stringContaining('role="status"')]);
    expect([taken(), await desk.newMail()]).toEqual([[], []]);

    // The colleague's confirmation, and then a form that was drawn before the act.
    if (old && !addsAnother) await old.confirm();
    if (!addsAnother) await colleague.ask(path, fields);
    expect([taken(), await desk.newMail(), faults]).toEqual([[], [], []]);
  },
);
