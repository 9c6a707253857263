import { distinct } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { type Decimal, money, sum, ZERO } from '../../core/money.ts';
import { asDay, asMoney, say, sentences, type Text } from '../../wording/draft.ts';
import { english } from '../../wording/voice.ts';
import { type Change, Commitments, change } from '../commitments/commitments.ts';
import { onDay } from '../context.ts';
import { fundMovesOf } from '../defaults/fund-moves.ts';
import type { Context } from '../market.ts';
import { concerns } from '../missing/gaps.ts';
import type { Notice } from '../notices/notice.ts';
import { bankFrom } from '../payments/house.ts';
import { FUND, FUND_ID, type Setting, SHARE, type Share } from './commitments.ts';
import { balancesHeld, type Fund, fundOf } from './fund.ts';
import { interimShares } from './interim.ts';
import { initialFundReport } from './notices.ts';
import type { FundRules } from './rules.ts';
import { standingFund } from './setting.ts';
import { changedShareNotice, correctedBalanceNotice, newShareNotice } from './share-letters.ts';

/** A fund that was due longer than this before a market's first mail is taken to have been announced by other means. */
export const NEWS_DAYS = 7;

const CORRECTED = 'balance corrected';

/** Why a member's last letter no longer holds, if it counted money that was not there. */
function corrections(context: Context): (member: string, share: Share) => Text | undefined {
  const known = new Map<Day, ReadonlyMap<string, Decimal> | undefined>();
  const heldOn = (member: string, day: Day): Decimal => {
    if (!known.has(day)) known.set(day, balancesHeld(context, day));
    return known.get(day)?.get(member) ?? ZERO;
  };
  // A default has letters of its own, and one of that very day, or filed late, reverses no entry.
  const moves = fundMovesOf(context.commitments).filter(({ amount }) => amount.startsWith('-'));
  const lostSince = (member: string, day: Day): Decimal =>
    sum(moves.flatMap((one) => (one.member === member && one.day <= day && one.recordedOn >= day ? one.amount : [])));
  return (member, { share, told }) => {
    if (!told || heldOn(member, told.on).minus(lostSince(member, told.on)).gte(told.held)) return undefined;
    const held = heldOn(member, context.today);
    // A repayment may be typed over the balance, and leaves the share covered.
    const isInOrder = held.gte(told.held) || (!bankFrom(context.facts) && held.gte(share));
    if (isInOrder || concerns(context.gaps, { member, account: null })) return undefined;
    return say('share-balance-undone', { day: asDay(told.on), amount: asMoney(told.held) });
  };
}

/** The events of a run, with their letters. `set` is the fund that it has just set, if any. */
export function changesOf(context: Context, rules: FundRules, set: Setting | undefined): Change[] {
  const { commitments, date, roster } = context;
  const setting = set ?? standingFund(context);
  if (!setting) return [];
  const own = { id: FUND_ID, holder: null };
  // The run that takes in a state of format 1 mails nothing, so what that state never told is left to the next.
  if (setting.carried) {
    return [
      change(FUND, {
        ...own,
        terms: { ...setting, carried: undefined },
        event: 'carried over',
        cause: 'From format 1.',
      }),
    ];
  }
  const owed = interimShares(context, rules, setting);
  const basis = `From ${setting.clearingDays} clearing days of ${setting.period} (${setting.kind}).`;
  const correctionOf = corrections(context);
  const reasons = new Map<string, Text>();
  const moves = [...owed].flatMap(([member, { share, explanation, since }]) => {
    const terms = commitments.get(SHARE, member)?.terms;
    const [was, holder] = [terms?.share, { member, account: null }];
    if (!set && terms && was === share) {
      const why = correctionOf(member, terms);
      if (!why) return [];
      reasons.set(member, why);
      return change(SHARE, {
        id: member,
        holder,
        terms: { ...terms, told: undefined },
        amount: share,
        event: CORRECTED,
        cause: english(why),
      });
    }
    const why = set || since.length > 0 ? sentences(set && basis, ...since) : say('share-record-corrected');
    reasons.set(member, why);
    const cause = english(why);
    const event = set ? 'set' : was ? 'changed' : 'joined';
    return change(SHARE, { id: member, holder, terms: { share, explanation }, amount: share, event, cause });
  });
  const cause = set ? basis : 'The member has left or been absorbed, or is no longer on record.';
  const ended = commitments
    .of(SHARE)
    .flatMap(({ id, holder }) =>
      owed.has(id) ? [] : change(SHARE, { id, holder, terms: undefined, event: 'ended', cause }),
    );
  const amount = money(sum([...owed.values()].map(({ share }) => share)));
  const changes = [
    ...(set ? [change(FUND, { ...own, terms: set, event: 'set', cause, amount })] : []),
    ...moves,
    ...ended,
  ];

  const after = new Commitments(commitments.all()).after(changes);
  const fund = fundOf(context, after);
  if (!fund || (set && (!set.announcedOn || set.status === 'no-history'))) return changes;
  const shares = new Map(fund.shares.map((share) => [share.member, share]));
  const lettersOf = ({ kind, id, event }: Change): Notice[] => {
    const [share, why = ''] = [shares.get(id), reasons.get(id)];
    if (kind === FUND.name) return reportOf(context, rules, fund);
    if (!share || !roster.members.has(id)) return [];
    if (event === CORRECTED) return [correctedBalanceNotice(fund, share, date, why)];
    return [set ? newShareNotice(fund, share) : changedShareNotice(fund, share, date, why)];
  };
  const newsUntil = addDays(set?.setOn ?? date, NEWS_DAYS);
  return changes.map((one) => {
    const letters = lettersOf(one).map((letter) => ({ ...letter, newsUntil }));
    const [terms, held] = [one.kind === SHARE.name && after.get(SHARE, one.id)?.terms, shares.get(one.id)?.held];
    const told = terms && held && letters.length > 0 && { terms: { ...terms, told: { on: context.today, held } } };
    return { ...one, ...told, letters };
  });
}

function reportOf(context: Context, rules: FundRules, fund: Fund): Notice[] {
  if (fund.kind !== 'initial' || !rules.initialReportTo) return [];
  const { dataset, clearingDays, windows } = rules.initialHistory;
  const read = clearingDays(context, fund).flatMap((day) => windows(onDay(context, day)));
  const files = read.flatMap((window) =>
    window.optional ? [] : distinct(context.facts.between(dataset, window).map(({ file }) => file)),
  );
  return [initialFundReport(fund, rules.initialReportTo, rules.articles.initial, distinct(files).sort())];
}
