import { finding } from '../../core/explanation.ts';
import { decimal } from '../../core/money.ts';
import {
  asDay,
  asMoney,
  asMonth,
  type Draft,
  fields,
  large,
  paragraph,
  say,
  sentences,
  type Text,
  working,
} from '../../wording/draft.ts';
import type { Notice, Request } from '../notices/notice.ts';
import type { Fund, FundShare } from './fund.ts';

function settlement({ change, isWithheld }: FundShare): Text {
  if (change === null) return say('share-pay-difference');
  const amount = decimal(change);
  if (amount.isZero()) return say('share-held-already');
  return say(amount.gt(0) ? 'share-pay' : isWithheld ? 'share-withheld' : 'share-get-back', {
    amount: asMoney(amount.abs()),
  });
}

export function particulars(fund: Fund, { share, held, change }: FundShare): Draft {
  const difference = decimal(change ?? 0);
  return fields(
    large(say('share-label'), asMoney(share)),
    ...(held === null || change === null
      ? []
      : [
          [say('share-label-held'), asMoney(held)] as const,
          large(say(difference.lt(0) ? 'share-label-back' : 'share-label-pay'), asMoney(difference.abs())),
        ]),
    [say('share-label-period'), say('share-period', { from: asDay(fund.from), until: asDay(fund.to) })],
    [say('share-label-set'), asDay(fund.announcedOn ?? fund.setOn)],
    ...(fund.reason ? [[say('label-reason'), fund.reason] as const] : []),
  );
}

function requestOf({ member, change }: FundShare): Request | undefined {
  const owner = { purpose: 'fund', id: member };
  if (change === null) return { owner };
  return decimal(change).gt(0) ? { owner, sum: { amount: change, currency: 'EUR' } } : undefined;
}

function shareNotice(fund: Fund, share: FundShare, key: string, subject: Text, opening: Text): Notice {
  const request = requestOf(share);
  return {
    kind: 'default-fund-share',
    key: `${key} ${share.share}`,
    to: { member: share.member },
    subject,
    request,
    blocks: [
      paragraph(sentences(opening, settlement(share))),
      particulars(fund, share),
      ...(request ? [paragraph(say('dues-reference'))] : []),
      paragraph(
        sentences(
          say('share-about'),
          fund.status === 'short-history' && say('share-short-history', { count: fund.clearingDays }),
        ),
      ),
      working(share.explanation),
      ...fund.notes.map((note) => working(finding('History', note))),
    ],
  };
}

export function newShareNotice(fund: Fund, share: FundShare): Notice {
  const period = /^\d{4}-\d\d$/.test(fund.period) ? asMonth(fund.period) : fund.period;
  const facts = { period, day: asDay(fund.setOn), amount: asMoney(share.share) };
  return shareNotice(
    fund,
    share,
    fund.setOn,
    say(`share-${fund.kind}-subject`, facts),
    say(`share-${fund.kind}`, facts),
  );
}

export function changedShareNotice(fund: Fund, share: FundShare, day: string, cause: Text): Notice {
  const opening = sentences(cause, say('share-changed', { amount: asMoney(share.share) }));
  return shareNotice(fund, share, `changed ${day}`, say('share-changed-subject'), opening);
}

export function correctedBalanceNotice(fund: Fund, share: FundShare, day: string, cause: Text): Notice {
  const opening = sentences(cause, say('share-as-before', { amount: asMoney(share.share) }));
  return shareNotice(fund, share, `corrected ${day} ${share.held}`, say('share-corrected-subject'), opening);
}
