import { viewOf } from '../../../shared/clearing/commitments/call-view.ts';
import { someOf } from '../../../shared/clearing/findings.ts';
import { holderOf } from '../../../shared/clearing/members/holder.ts';
import { count } from '../../../shared/core/document.ts';
import { heldByGaps } from '../../../shared/desk/lives/held.ts';
import { mailOf } from '../../../shared/desk/trail/undelivered.ts';
import { pagesBehind } from '../../../shared/jobs/run/publish-after-mail.ts';
import { doubtOf } from '../../../shared/reports/doubt.ts';
import { releaseNoticesForm, resendForm } from '../actions.ts';
import type { Item, ItemSource } from './item.ts';

export const heldItems: ItemSource = async (today) => {
  const { result, draw } = today;
  const { members, amount } = result ? await heldByGaps(today, result) : { members: [], amount: '0.00' };
  if (!result || members.length === 0) return [];
  const doubted = result.calls.filter(
    (call) => viewOf(call).held !== '0.00' && doubtOf(result, call) === 'under review',
  );
  return [
    {
      ...{ urgency: 'now', kind: 'Held notices', title: `Letters to ${someOf(members)} are waiting` },
      ...(amount !== '0.00' && { amount, doubt: doubted.length > 0 ? 'under review' : 'data missing' }),
      detail: [
        'A member whose data is missing is not written to until it comes.',
        doubted.length > 0 &&
          ` Sending them also calls ${someOf(doubted.map(holderOf))}, on figures that are under review.`,
      ],
      action: await draw(releaseNoticesForm),
    },
  ];
};

/** A letter that has only just been posted needs nobody. */
const SENDING_MS = 120_000;

export const mailItems: ItemSource = async ({ store, market, draw }) => {
  const { failed, unsent } = await mailOf(store, market.name, { sendingMs: SENDING_MS });
  const undelivered = failed.map(
    async ({ reference, member, subject, detail }): Promise<Item> => ({
      ...{ urgency: member ? 'now' : 'today', kind: 'Letter', member: member ?? undefined },
      title: `Undelivered to ${member ?? 'the operator'}`,
      detail: `"${subject}". ${detail ?? 'No cause was given.'}`,
      action: await draw(resendForm, { reference }),
    }),
  );
  const waiting: Item = {
    ...{ urgency: 'today', kind: 'Letter', title: `${count(unsent.length, 'letter')} not yet sent` },
    detail: `They are tried again by themselves. ${unsent[0]?.detail ?? ''}`,
  };
  const behind = (await pagesBehind(store, market.name)).map(
    (detail): Item => ({ urgency: 'soon', kind: 'Report', title: 'Pages are behind', detail }),
  );
  return [...(await Promise.all(undelivered)), ...(unsent.length > 0 ? [waiting] : []), ...behind];
};
