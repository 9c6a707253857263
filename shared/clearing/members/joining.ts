import { memoize } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { paragraph } from '../../core/document.ts';
import { decimal, formatMoney, max, money, sum, ZERO } from '../../core/money.ts';
import { type Change, change, type Kind } from '../commitments/commitments.ts';
import { type Findings, gather } from '../findings.ts';
import { balancesHeld } from '../funds/fund.ts';
import { minimumOf } from '../funds/shares.ts';
import type { Context } from '../market.ts';
import { concerns } from '../missing/gaps.ts';
import type { Notice } from '../notices/notice.ts';
import type { Owner } from '../payments/rules.ts';
import { checklistTable, type Joiner } from './checklist.ts';
import type { FirstSeen } from './first-seen.ts';
import { admittedLetter, welcomeLetter } from './joining-letters.ts';
import type { Proceeding } from './membership.ts';
import type { Member } from './roster.ts';

interface Admission {
  /** The accounts whose references its letters have given. */
  readonly accounts: readonly string[];
  readonly welcomedOn: Day;
  readonly admittedOn?: Day;
}

export const ADMISSION: Kind<Admission> = { name: 'admission' };

const balancesOf = memoize((context: Context) => balancesHeld(context));

function accountsOf({ roster }: Context, member: string): string[] {
  const later = [...roster.unopened.values()].flatMap(({ holder }) => (holder.member === member ? holder : []));
  return [...roster.accountsOf(member), ...later].map(({ account }) => account).sort();
}

function ownersOf({ market }: Context, member: string, accounts: readonly string[]): Owner[] {
  const { perMember, pools = [] } = market.payments ?? {};
  return [
    ...(perMember ? [member] : accounts).flatMap((id) => ['margin', ...pools].map((purpose) => ({ purpose, id }))),
    ...(market.payments?.fund ? [{ purpose: 'fund', id: member }] : []),
  ];
}

/** What the rulebook wants held before a member starts. Without balances, nothing can be said of a fund. */
function prerequisite({ context, rules, cover }: Proceeding, row: Member) {
  const own = cover.get(row.member) ?? [];
  const balances = rules.fund && balancesOf(context);
  const [step, title, needed, lacking] =
    rules.fund && balances
      ? ([
          'fund',
          'First contribution to the default fund',
          minimumOf(context, rules.fund, row).value,
          minimumOf(context, rules.fund, row).value.minus(balances.get(row.member) ?? ZERO),
        ] as const)
      : ([
          'collateral',
          'Collateral deposited',
          sum(own.map(({ required }) => required)),
          sum(own.map(({ shortfall }) => shortfall)),
        ] as const);
  if (!balances && !rules.admissionArticle) return undefined;
  // Before a group opens nothing is required, and so nothing can be said to be enough.
  const isKnown = step === 'fund' || needed.gt(0);
  const detail = !isKnown
    ? 'Its requirement is not known yet'
    : lacking.gt(0)
      ? `${formatMoney(lacking)} of ${formatMoney(needed)} is lacking`
      : `${formatMoney(needed)} is held`;
  return { lacking: money(max(lacking, 0)), task: { step, title, done: isKnown && lacking.lte(0), detail } };
}

function joinerOf(run: Proceeding, row: Member, welcomedOn: Day | undefined): Joiner {
  const { member, email } = row;
  const [accounts, needs] = [accountsOf(run.context, member), prerequisite(run, row)];
  const steps: Joiner['steps'] = [
    { step: 'member', title: 'On record, with an address', done: true, detail: email },
    {
      step: 'accounts',
      title: 'Accounts opened',
      done: accounts.length > 0,
      detail: accounts.join(', ') || 'None yet',
    },
    {
      ...{ step: 'welcome', title: 'Welcome letter, with its payment references', done: welcomedOn !== undefined },
      detail: welcomedOn ? `Written on ${welcomedOn}` : 'It goes once there is an account',
    },
    ...(needs ? [needs.task] : []),
  ];
  const hasMargin = run.cover.get(member)?.some(({ required, credit }) => credit || !decimal(required).isZero());
  return {
    ...{ member, steps, lacking: needs?.lacking ?? money(0), mayStart: steps.every(({ done }) => done) },
    hasCleared: run.rules.hasCleared?.(run.context, member) ?? hasMargin ?? false,
  };
}

function moveOn(run: Proceeding, row: Member, known: Admission | undefined): Change[] {
  const { context } = run;
  const { member } = row;
  const [holder, accounts] = [{ member, account: null }, accountsOf(context, member)];
  if (accounts.length === 0) return [];
  const changes: Change[] = [];
  let terms = known ?? { accounts: [], welcomedOn: context.today };
  const joiner = joinerOf(run, row, terms.welcomedOn);
  const isNew = accounts.some((account) => !terms.accounts.includes(account));
  if (!known || (isNew && !known.admittedOn)) {
    terms = { ...terms, accounts };
    const letters = [welcomeLetter(run, joiner, ownersOf(context, member, accounts))];
    const cause = `It has joined, with ${accounts.join(', ')}.`;
    changes.push(change(ADMISSION, { id: member, holder, terms, event: 'welcomed', cause, letters }));
  }
  if (joiner.mayStart && !terms.admittedOn && !concerns(context.gaps, holder)) {
    terms = { ...terms, admittedOn: context.today };
    // A welcome letter of the same run says so already.
    const letters = changes.length > 0 ? [] : [admittedLetter(joiner)];
    const cause = 'All that must be held before it starts is held.';
    changes.push(change(ADMISSION, { id: member, holder, terms, event: 'admitted', cause, letters }));
  }
  return changes;
}

function clearsEarly({ rules }: Proceeding, { member, steps }: Joiner): Findings {
  const task = steps.find(({ step, done }) => !done && (step === 'fund' || step === 'collateral'));
  if (!task) return {};
  const [what, article] =
    task.step === 'fund'
      ? ['first contribution to the default fund', rules.fund?.articles.minimum]
      : ['collateral', rules.admissionArticle];
  const text = `${member} is clearing before its ${what} is held (${article}). ${task.detail}.`;
  const notice: Notice = {
    ...{ kind: 'clearing-before-admission', key: member, to: 'operator' },
    subject: `${member} is clearing before its ${what} is held`,
    blocks: [paragraph(text, 'alert'), checklistTable(steps)],
  };
  return { warnings: [text], notices: [notice] };
}

/** Welcomes each newcomer, follows it until it may start, and reports it if it starts before. */
export function followJoiners(run: Proceeding, first: FirstSeen): Findings<{ joining: Joiner[] }> {
  const { roster, commitments, today } = run.context;
  const old = new Set(first.members);
  const present = [...roster.members.values()].filter(({ member }) => !roster.left.has(member));
  const newcomers = present.filter(({ member }) => !old.has(member));
  const changes = newcomers.flatMap((row) => moveOn(run, row, commitments.get(ADMISSION, row.member)?.terms));
  const after = commitments.after(changes);
  const joining = newcomers.flatMap((row) => {
    const terms = after.get(ADMISSION, row.member)?.terms;
    return (terms?.admittedOn ?? today) < today ? [] : joinerOf(run, row, terms?.welcomedOn);
  });
  return {
    ...gather({ changes }, ...joining.flatMap((joiner) => (joiner.hasCleared ? clearsEarly(run, joiner) : [])), {
      exhibits: joining.flatMap(({ member, steps }) => [
        { title: `${member} is joining`, blocks: [checklistTable(steps)] },
        { title: 'Joining', member, blocks: [checklistTable(steps)] },
      ]),
    }),
    sections: { joining },
  };
}
