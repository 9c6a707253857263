import type { Command, Option } from 'commander';
import { buildProgram } from '../cli/program.ts';
import { parameterRows } from '../shared/clearing/datasets.ts';
import type { Market } from '../shared/clearing/market.ts';
import { groupBy } from '../shared/core/collections.ts';
import type { Column, ColumnType } from '../shared/core/column.ts';
import type { Dataset } from '../shared/core/dataset.ts';
import { ALWAYS } from '../shared/core/day.ts';
import type { Parameter } from '../shared/core/parameters.ts';
import { MARKETS } from '../shared/markets/index.ts';

const GENERATED = 'This page is written from the source by `npm run docs`, and a test fails if it differs from them.';

const COMMON_FROM = 6;

const code = (text: string): string => `\`${text}\``;

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

const PLAIN_TYPES = {
  ...{ id: 'id', text: 'text', emails: 'addresses', day: 'date', month: 'month', instant: 'date and time' },
  ...{ boolean: 'yes or no', time: 'clock time', deadline: 'date, or date and time', json: 'JSON' },
  varying: 'that of the parameter',
};

function typeText(type: ColumnType): string {
  if (type.kind === 'choice') {
    const shown = type.choices.length > 12 ? [...type.choices.slice(0, 4).map(code), '…'] : type.choices.map(code);
    return shown.join(', ');
  }
  if (type.kind !== 'decimal' && type.kind !== 'integer') return PLAIN_TYPES[type.kind];
  const { min, max } = type;
  const bounds = min === undefined ? '' : max === undefined ? `, from ${min}` : `, ${min} to ${max}`;
  return (type.kind === 'integer' ? 'whole number' : type.unit || 'number') + bounds;
}

function columnRow(dataset: Dataset, name: string, { type, key, optional, fallback, description }: Column): string[] {
  const shown = key ? `**${code(name)}**` : code(name);
  const namesParameter = dataset.name === parameterRows.name && name === 'name';
  return [
    optional ? `(${shown})` : shown,
    namesParameter ? 'a [parameter](parameters.md)' : typeText(type),
    description + (fallback === undefined ? '' : `. Default: ${code(String(fallback))}`),
  ];
}

function datasetBody(dataset: Dataset): string {
  const rows = Object.entries(dataset.columns).map(([name, column]) => columnRow(dataset, name, column));
  const summed = dataset.summed ? ` Rows of one file that share a key add up in ${code(dataset.summed)}.` : '';
  return `${dataset.description}${summed}\n\n${table(['Column', 'Holds', 'Meaning'], rows)}`;
}

/** A dataset that is the same in several markets stands once. */
function datasetsPage(): string {
  const all = MARKETS.flatMap((market) =>
    market.datasets.map((dataset) => ({ market, name: dataset.name, body: datasetBody(dataset) })),
  );
  const alike = [...groupBy(all, ({ name, body }) => name + body).values()];
  const titleOf = (group: typeof all): string =>
    `${group[0]?.name} (${group.map(({ market }) => market.name).join(', ')})`;
  const anchorOf = (group: typeof all): string => titleOf(group).replace(/[(),]/g, '').replaceAll(' ', '-');
  const index = MARKETS.map((market) => [
    code(market.name),
    alike
      .filter((group) => group.some((one) => one.market === market))
      .map((group) => `[${group[0]?.name}](#${anchorOf(group)})`)
      .join(', '),
  ]);
  return [
    '# Datasets',
    'A **bold** column is part of the key. A column in (brackets) may be absent or empty, unless a rule needs it. A positive amount is owed by the member. [Files](files.md) says how cells may be written.',
    GENERATED,
    table(['Market', 'Datasets'], index),
    ...alike.map((group) => `## ${titleOf(group)}\n\n${group[0]?.body}`),
  ].join('\n\n');
}

function parameterRow({ name, label, type, values, article, assumption, scope = 'account' }: Parameter): string[] {
  const builtIn = values.map(({ from, value }) => (from === ALWAYS ? value : `${value} from ${from}`)).join('; ');
  const basis = [article, assumption && `**Assumed.** ${assumption}`].filter(Boolean).join('. ');
  return [code(name), label, typeText(type), builtIn || 'none', scope, basis];
}

function parametersSection({ title, rulebook, parameters }: Market): string {
  const header = ['Name', 'Meaning', 'Unit', 'Built in', 'Narrowest scope', 'Source'];
  return `## ${title}\n\n${rulebook}.\n\n${table(header, parameters.map(parameterRow))}`;
}

function parametersPage(): string {
  return [
    '# Parameters',
    "A row of the market's `parameters` file overrides a built-in value from its `from` day, through its `until` day if it has one. An account's row beats its member's, which beats the market's. The first built-in value also stands for days before the rulebook came into force. `ballast parameters` shows what is in force.",
    GENERATED,
    ...MARKETS.map(parametersSection),
  ].join('\n\n');
}

function flagRow({ flags, description, mandatory, argChoices, defaultValue }: Option): string[] {
  const notes = [
    argChoices && `One of ${argChoices.map(code).join(', ')}`,
    typeof defaultValue === 'string' && `Default: ${code(defaultValue)}`,
  ];
  return [mandatory ? `**${code(flags)}**` : code(flags), [description, ...notes].filter(Boolean).join('. ')];
}

/** A flag that many commands share, with one meaning, stands once. */
function flagsPage(): string {
  const { commands } = buildProgram();
  const rowsOf = (command: Command): string[][] => command.options.filter(({ hidden }) => !hidden).map(flagRow);
  const uses = groupBy(commands.flatMap(rowsOf), String);
  const isCommon = (row: readonly string[]): boolean => (uses.get(String(row))?.length ?? 0) >= COMMON_FROM;
  const sections = commands.map((command) => {
    const rows = rowsOf(command);
    const [own, common] = [rows.filter((row) => !isCommon(row)), rows.filter(isCommon)];
    return [
      `## ${command.name()}`,
      `    ballast ${command.name()} ${command.usage()}`,
      `${command.description().replace(/^./, (first) => first.toUpperCase())}.`,
      own.length > 0 && table(['Flag', 'Meaning'], own),
      common.length > 0 && `Common flags: ${common.map(([flag]) => flag).join(', ')}.`,
    ];
  });
  return [
    '# Flags',
    'Every command with its flags. A **bold** flag must be given. [Commands](commands.md) says more about what each does.',
    GENERATED,
    table(['Common flag', 'Meaning'], [...uses.values()].flatMap((same) => same.slice(0, 1)).filter(isCommon)),
    ...sections.flat().filter(Boolean),
  ].join('\n\n');
}

export const referencePages = (): Record<string, string> => ({
  'docs/reference/datasets.md': `${datasetsPage()}\n`,
  'docs/reference/flags.md': `${flagsPage()}\n`,
  'docs/reference/parameters.md': `${parametersPage()}\n`,
});
