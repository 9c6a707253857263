import { groupBy, sortBy } from './collections.ts';
import type { ColumnType } from './column.ts';
import type { Day } from './day.ts';
import { type Explained, type Sourced, sourcesOf } from './explanation.ts';
import { type Decimal, decimal } from './money.ts';

/** A number or choice in a rulebook, or one that had to be assumed. */
export interface Parameter {
  readonly name: string;
  /** A few words that name it in an explanation. */
  readonly label: string;
  readonly type: ColumnType;
  /** Where it comes from; for an assumption, the article whose gap it fills, if there is one. */
  readonly article?: string;
  /** Why this value, where no rulebook gives one. */
  readonly assumption?: string;
  /** Built-in values, earliest first. The first also stands for earlier days. Empty where there is no default. */
  readonly values: readonly { readonly from: Day; readonly value: string }[];
  /** The narrowest thing that a drop may set it for. The default is `account`. */
  readonly scope?: 'market' | 'member' | 'account';
  /** Members are told of a change, unless it is the house's own business, or a rise has a letter of its own on its day. */
  readonly notice?: 'none' | 'own';
}

/** A row of the `parameters` dataset. */
export interface Override extends Sourced {
  readonly name: string;
  readonly from: Day;
  readonly member?: string;
  readonly account?: string;
  readonly value: string;
  readonly until?: Day;
  readonly due?: string;
  readonly reason?: string;
}

/** What a row sets, whatever its file and its reason. */
export const termsOf = ({ name, from, member, account, value, until }: Override): string =>
  JSON.stringify([name, from, member, account, value, until]);

export interface Scope {
  readonly member?: string;
  readonly account?: string | null;
}

export interface Setting<T> extends Explained<T> {
  /** The dropped row that set it; undefined for the built-in value. */
  readonly override: Override | undefined;
}

export function unitOf({ type }: Parameter): string | undefined {
  return type.kind === 'decimal' ? type.unit : type.kind === 'integer' ? '' : undefined;
}

const target = (name: string, member?: string, account?: string | null): string =>
  account ? `${name}\naccount\n${account}` : member ? `${name}\nmember\n${member}` : name;

/** The parameters in force on one day. An account's row beats its member's, which beats the market's. */
export class Parameters {
  readonly #day: Day;
  readonly #overrides: Map<string, Override[]>;

  constructor(overrides: readonly Override[], day: Day) {
    const current = overrides.filter((row) => row.from <= day && day <= (row.until ?? day));
    this.#day = day;
    this.#overrides = groupBy(
      sortBy(current, (row) => row.from),
      (row) => target(row.name, row.member, row.account),
    );
  }

  /** Undefined where the parameter has no default and no drop has set it. */
  find(parameter: Parameter, { member, account }: Scope = {}): Setting<string> | undefined {
    const { name, label, article, values } = parameter;
    const override = (
      this.#overrides.get(target(name, member, account)) ??
      this.#overrides.get(target(name, member)) ??
      this.#overrides.get(name)
    )?.at(-1);
    const value = (override ?? values.findLast(({ from }) => from <= this.#day) ?? values[0])?.value;
    if (value === undefined) return undefined;
    const origin = override
      ? {
          note: `Set from ${override.from}${override.reason ? `: ${override.reason}` : ''}`,
          sources: sourcesOf([override]),
        }
      : parameter.assumption && { assumed: true, note: parameter.assumption };
    return {
      value,
      override,
      explanation: { label, value, unit: unitOf(parameter), article, parameter: name, ...origin },
    };
  }

  text(parameter: Parameter, scope?: Scope): Setting<string> {
    const setting = this.find(parameter, scope);
    if (!setting) throw new Error(`${parameter.name} has no default: read it with find()`);
    return setting;
  }

  decimal(parameter: Parameter, scope?: Scope): Setting<Decimal> {
    const setting = this.text(parameter, scope);
    return { ...setting, value: decimal(setting.value) };
  }

  integer(parameter: Parameter, scope?: Scope): Setting<number> {
    const setting = this.text(parameter, scope);
    return { ...setting, value: Number(setting.value) };
  }

  /** A boolean parameter, whose values are written `true` and `false`. */
  flag(parameter: Parameter, scope?: Scope): Setting<boolean> {
    const setting = this.text(parameter, scope);
    return { ...setting, value: setting.value === 'true' };
  }
}

/** The usual types of a parameter. */
export const parameterType = {
  amount: (unit = 'EUR'): ColumnType => ({ kind: 'decimal', unit, min: '0' }),
  percent: { kind: 'decimal', unit: '%', min: '0', max: '100' } satisfies ColumnType,
  factor: { kind: 'decimal', unit: '', min: '0' } satisfies ColumnType,
  count: (min: number, max: number): ColumnType => ({ kind: 'integer', min, max }),
  choice: (...choices: string[]): ColumnType => ({ kind: 'choice', choices }),
  time: { kind: 'time' } satisfies ColumnType,
  flag: { kind: 'boolean' } satisfies ColumnType,
};
