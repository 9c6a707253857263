import { expect } from 'vitest';
import { forecast, memberForecast } from '../../shared/desk/forecast.ts';
import { memberWhatIf } from '../../shared/desk/member-what-if.ts';
import { openShare } from '../../shared/desk/open-share.ts';
import { openRun } from '../../shared/desk/stored-runs.ts';
import { whatIf } from '../../shared/desk/what-if.ts';
import { readBook } from '../../shared/jobs/run/book.ts';
import { marketNamed } from '../../shared/markets/index.ts';

/** Holds each member's forecast and what-if against the whole market's. Gives the forecasts, by account or member. */
export async function expectSharesToAgree({ store }, name, { days = 14, layersOf = () => [] } = {}) {
  const source = { store, market: marketNamed(name), ...(await readBook(store, name)) };
  if (!source.book.latest) return {};
  const run = await openRun(source, {});
  const outlooks = {};
  for (const { member } of run.result.members) {
    const share = await openShare(source, member);
    const { requirements } = await memberForecast(share, days);
    const whole = await forecast(source, run, days, { member });
    const isOthers = ({ account }) =>
      run.result.requirements.some((row) => account && row.account === account && row.member !== member);
    expect(requirements).toEqual(whole.requirements.filter((row) => !isOthers(row)));
    for (const outlook of requirements) outlooks[outlook.account ?? member] = outlook;

    const holder = run.result.requirements.find((row) => row.member === member);
    if (!holder) continue;
    const [scenario, account] = [{ layers: layersOf(holder), cash: '1234.56' }, holder.account ?? undefined];
    const tried = await whatIf(source, run, { ...scenario, settings: [] }, { member, account });
    const plan = { business: scenario.layers[0], cash: { holder, amount: scenario.cash } };
    const { changes } = await memberWhatIf(share, plan, run.result.date);
    expect(changes.filter((change) => change.account === holder.account)).toEqual(
      tried.requirements.map(({ actual: _, scenario: __, ...change }) => change),
    );
  }
  return outlooks;
}
