import { forms } from '../clearing/guarantees/forms.ts';
import { bank, house } from '../clearing/payments/datasets.ts';
import { type ListedMarket, SAMPLE_DATE } from '../clearing/scenarios/desk-rules.ts';
import { setup } from '../clearing/setup.ts';
import type { Column } from '../core/column.ts';
import { type Dataset, givenColumns } from '../core/dataset.ts';

export interface Template {
  /** Its path inside the drop folder. */
  readonly name: string;
  readonly about: string;
  readonly content: string;
}

export interface TemplateOptions {
  /** Every dataset, and not only those of a first run. */
  readonly all?: boolean;
  /** With invented rows. */
  readonly sample?: boolean;
}

/** `folder` is the folder of drops, as the user would type it. */
export function templatesFor(market: ListedMarket, folder: string, { all, sample }: TemplateOptions): Template[] {
  const { samples } = market.desk;
  const files = market.datasets
    // A bank writes its statements itself.
    .filter(
      ({ name }) =>
        name !== bank.name &&
        name !== setup.name &&
        name !== forms.name &&
        (all || samples[name] || ['parameters', house.name].includes(name)),
    )
    .map((dataset) => {
      const lines = (sample && samples[dataset.name]) || [
        givenColumns(dataset)
          .map(([name]) => name)
          .join(','),
      ];
      return {
        name: `${market.name}/${dataset.name}.csv`,
        about: dataset.description,
        content: `${lines.join('\n')}\n`,
      };
    });
  return [
    ...files,
    { name: `${market.name}/README.md`, about: 'What goes in each column.', content: guide(market, folder) },
  ];
}

function guide(market: ListedMarket, folder: string): string {
  const { samples } = market.desk;
  const { name, title, datasets } = market;
  const [first, others] = [true, false].map((used) => datasets.filter((d) => d.name in samples === used));
  return [
    `# ${title} files`,
    'Fill in the files, check each, and run them. Give every command where you gave `ballast init`: the state is kept there, in `.ballast`.',
    `    ballast check ${folder}/${name}/members.csv --as ${name}/members\n    ballast run ${folder} --date YYYY-MM-DD`,
    `A dataset is one file, \`${name}/DATASET.csv\`, or any number of files in \`${name}/DATASET/\`. Columns in **bold** identify a row. A positive amount is owed by the member. The rows shown are invented, and are for a run of ${SAMPLE_DATE}.`,
    '## For a first run',
    ...(first ?? []).map((dataset) => describe(dataset, samples[dataset.name])),
    '## When you need them',
    ...(others ?? []).map((dataset) => describe(dataset)),
  ]
    .join('\n\n')
    .concat('\n');
}

function describe({ name, description, columns }: Dataset, sample: readonly string[] = []): string {
  const rows = Object.entries(columns).map(([title, column]) =>
    ['', column.key ? `**${title}**` : title, column.optional ? 'no' : 'yes', format(column), column.description, '']
      .join(' | ')
      .trim(),
  );
  const table = ['| Column | Needed | Form | Meaning |', '|---|---|---|---|', ...rows].join('\n');
  const shown = sample.length > 1 ? [sample.map((line) => `    ${line}`).join('\n')] : [];
  return [`### ${name}`, description, table, ...shown].join('\n\n');
}

const MOST_CHOICES = 8;
const FORMS = new Map([
  ['day', 'YYYY-MM-DD'],
  ['month', 'YYYY-MM'],
  ['time', 'HH:MM'],
  ['deadline', 'YYYY-MM-DD or YYYY-MM-DDTHH:MM'],
  ['instant', 'YYYY-MM-DDTHH:MM+02:00'],
  ['boolean', 'yes or no'],
  ['integer', 'whole number'],
  ['json', 'JSON'],
]);

export function format({ type }: Column): string {
  if (type.kind === 'decimal') return type.unit || 'number';
  if (type.kind === 'choice' && type.choices.length <= MOST_CHOICES) return type.choices.join(', ');
  return FORMS.get(type.kind) ?? 'text';
}
