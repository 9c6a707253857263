import { alias, type Column, column, key, optional } from '../core/column.ts';
import { defineDataset, needed, type RowProblem } from '../core/dataset.ts';
import type { Day } from '../core/day.ts';
import type { Parameter } from '../core/parameters.ts';
import { LANGUAGE_NAMES, LANGUAGES } from '../wording/languages.ts';
import { ratingColumn } from './cover/ratings.ts';

// The datasets that markets share. A market that needs more columns spreads these into a dataset of the same name.

export const fromColumn = key(optional(column.day('The row holds from this day until a later row for the same thing')));

export const members = defineDataset({
  name: 'members',
  description: 'The clearing members, and where their notices go.',
  columns: {
    member: key(column.id("The member's id")),
    from: fromColumn,
    name: column.text('Its name, as notices address it'),
    email: alias(column.emails('One or more addresses, separated by semicolons, commas or spaces'), 'emails'),
    type: optional(column.choice('The kind of clearing member', ['direct', 'general'])),
    language: optional(
      column.choice('The language of its letters, statements and pages. English if empty', LANGUAGES, LANGUAGE_NAMES),
    ),
    daily_statement: optional(column.boolean('Mail the statement every day, and not only with notices')),
  },
});

export const accounts = defineDataset({
  name: 'accounts',
  description: 'The clearing accounts, and whose they are.',
  columns: {
    account: key(column.id("The account's id")),
    member: column.id('The member that holds it, before any merger or transfer'),
    opened_on: optional(column.day('Its first day')),
  },
});

export const issuers = defineDataset({
  name: 'issuers',
  description: 'The banks that issue guarantees.',
  columns: {
    issuer: key(column.id('The name by which collateral files know it')),
    from: fromColumn,
    country: optional(column.text('Its two-letter ISO country code')),
    ecb_supervised: optional(column.boolean('Whether the ECB supervises it directly')),
    rating: optional(ratingColumn),
    asset_share_pct: optional(
      column.decimal("Its share of the banking system's assets", '%', { min: '0', max: '100' }),
    ),
  },
  check: (row) => countryProblems(row.country),
});

export function countryProblems(country: string | undefined): RowProblem[] {
  return country === undefined || /^[a-z]{2}$/i.test(country)
    ? []
    : [{ column: 'country', message: `"${country}" is not a two-letter country code, such as AT` }];
}

export const collateral = defineDataset({
  name: 'collateral',
  description: 'Cash and guarantees, as allocated to accounts.',
  columns: {
    id: key(column.id("The item's id")),
    account: key(column.id('The account that it covers')),
    from: fromColumn,
    kind: column.choice('What it is', ['cash', 'guarantee']),
    amount: column.decimal('Its face value', 'EUR', { min: '0' }),
    currency: optional(column.choice('Only euros are accepted', ['EUR'])),
    deposited_on: column.day('The first day on which it counts'),
    issuer: optional(column.id('The bank behind a guarantee')),
    expires_on: optional(column.day('The day on which a guarantee expires')),
    released_on: optional(column.day('The first day on which it no longer counts')),
    approved: optional(column.boolean('The clearing house accepts this guarantee above the issuer limit')),
    pending: optional(column.boolean('The guarantee awaits its check, and counts for nothing meanwhile')),
    refused: optional(column.boolean('The clearing house has refused the guarantee, so it counts for nothing')),
  },
  check: (row) => [
    ...(row.kind === 'guarantee' ? needed(row, ['issuer', 'expires_on'], 'for a guarantee') : []),
    ...onlyForGuarantees(row),
    ...notBefore(row, 'released_on', 'deposited_on'),
  ],
});

export const onlyForGuarantees = (row: { kind: string; pending?: boolean; refused?: boolean }): RowProblem[] =>
  (['pending', 'refused'] as const).flatMap((name) =>
    row.kind === 'cash' && row[name]
      ? { column: name, message: 'is for a guarantee: cash counts once it is deposited' }
      : [],
  );

/** A problem if both days are given and the first is before the second. */
export function notBefore<Name extends string>(row: { [N in Name]?: Day }, later: Name, earlier: Name): RowProblem[] {
  const [end, start] = [row[later], row[earlier]];
  return end && start && end < start ? [{ column: later, message: `${end} is before ${earlier}, ${start}` }] : [];
}

export const holidays = defineDataset({
  name: 'holidays',
  description: 'Days on which the built-in calendar is overridden.',
  columns: {
    date: key(column.day('The day')),
    zone: key(optional(column.id("The bidding zone whose calendar is meant; the market's own if empty"))),
    working: column.boolean('Whether it is a working day'),
  },
});

const NEEDED_FOR = {
  merger: ['member', 'to_member'],
  transfer: ['account', 'to_member'],
  deletion: ['account'],
  exit: ['member'],
} as const;

export const events = defineDataset({
  name: 'events',
  description: 'Mergers and exits of members, and transfers and deletions of accounts.',
  columns: {
    date: key(column.day('The day on which it takes effect')),
    kind: key(column.choice('What happens', ['merger', 'transfer', 'deletion', 'exit'])),
    member: key(optional(column.id('The member that is absorbed or leaves'))),
    account: key(optional(column.id('The account that is transferred or deleted'))),
    to_member: optional(column.id('The member that receives the accounts')),
  },
  check: (row) => [
    ...needed(row, NEEDED_FOR[row.kind], `for ${row.kind === 'exit' ? 'an' : 'a'} ${row.kind}`),
    ...(row.kind === 'exit' && (row.account ?? row.to_member)
      ? [
          {
            column: row.account ? 'account' : 'to_member',
            message: "must be empty: an exit closes all of a member's accounts",
          },
        ]
      : []),
    ...(row.kind === 'merger' && row.member !== undefined && row.member === row.to_member
      ? [{ column: 'to_member', message: 'is the member that is absorbed' }]
      : []),
  ],
});

export const conventions = defineDataset({
  name: 'conventions',
  description: "How this market's files write what could be read in two ways. One row.",
  columns: {
    decimal: optional(column.choice('The decimal separator', ['point', 'comma'])),
    dates: optional(column.choice('The order of a date such as 03/04/2026', ['day-first', 'month-first'])),
    encoding: optional(column.text('The code page of text that is not Unicode, such as windows-1253')),
    collateral: optional(
      column.choice('Whether each collateral file is the whole list, or adds to the earlier ones', [
        'full-list',
        'changes',
      ]),
    ),
    time_zone: optional(column.text('The zone of times without an offset, such as UTC or Europe/Sofia')),
  },
});

/** The `parameters` dataset of a market that has these parameters. */
export function parametersDataset(known: readonly Parameter[]) {
  const named = new Map(known.map((parameter) => [parameter.name, parameter]));
  const value: Column<string> = {
    type: { kind: 'varying', typeFor: (row) => named.get(String(row.name))?.type ?? { kind: 'text' } },
    description: "The value, in the parameter's unit",
  };
  return defineDataset({
    name: 'parameters',
    description: 'Overrides of the built-in parameters, for the market, one member or one account.',
    columns: {
      name: key(column.choice('The parameter; `ballast parameters` lists them', [...named.keys()])),
      from: key(column.day('The first day on which it holds')),
      member: key(optional(column.id('Only for this member'))),
      account: key(optional(column.id('Only for this account'))),
      value,
      until: optional(column.day('The last day on which it holds')),
      due: optional(
        column.deadline(
          'The deadline for covering an extraordinary increase or, at AGCS, additional collateral. No effect at IBEX',
        ),
      ),
      reason: optional(column.text('Why; it is shown to the members concerned and to the regulator')),
    },
    check(row) {
      const scope = named.get(row.name)?.scope ?? 'account';
      const tooNarrow = { market: ['member', 'account'], member: ['account'], account: [] } as const;
      return [
        ...notBefore(row, 'until', 'from'),
        ...notBefore({ due: row.due?.slice(0, 10), from: row.from }, 'due', 'from'),
        ...tooNarrow[scope]
          .filter((name) => row[name] !== undefined)
          .map((name) => ({ column: name, message: `must be empty: ${row.name} is set for a whole ${scope}` })),
      ];
    },
  });
}

/** For reading the rows, which are the same in every market. */
export const parameterRows = parametersDataset([]);
