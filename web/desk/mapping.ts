import { fieldError, UsageError } from '../../shared/core/errors.ts';
import { mappingQuestions } from '../../shared/desk/mapping-questions.ts';
import { fileOf } from '../../shared/jobs/ingest/originals.ts';
import { staged } from '../../shared/jobs/operations/upload.ts';
import type { Place } from '../forms/definition.ts';
import type { Choice, Field, Values } from '../forms/field.ts';
import { inWords } from '../forms/words.ts';
import { hintOf, labelOf } from './entry/columns.ts';

// A field `header COLUMN` holds the file's own name for a column, and `code COLUMN CODE` what a code means.

const NOT_THERE = '(none)';

function answered(values: Values, kind: string): (readonly [column: string, code: string, answer: string])[] {
  return Object.entries(values).flatMap(([name, answer]) => {
    const [first, column = '', ...code] = name.split(' ');
    return first === kind && answer && answer !== NOT_THERE
      ? [[column, decodeURIComponent(code.join(' ')), answer] as const]
      : [];
  });
}

const headersIn = (values: Values) =>
  answered(values, 'header').map(([column, , header]) => ({ dataset: values.dataset ?? '', header, column }));

/** The rows of `headers` and of `values` that the answers make. */
export function mappingIn(values: Values) {
  const headers = headersIn(values);
  const twice = headers.find(({ header }, at) => headers.findIndex((one) => one.header === header) < at);
  if (twice)
    throw fieldError(`header ${twice.column}`, `"${twice.header}" is chosen twice. It can stand for only one column.`);
  const codes = answered(values, 'code').map(([column, value, means]) => ({
    dataset: values.dataset ?? '',
    column,
    value,
    means,
  }));
  return { headers, values: codes };
}

/** The questions that an uploaded file raises, each with Ballast's guess. */
export async function mappingFields({ site: { store }, market }: Place, values: Values): Promise<Field[]> {
  const dataset = market.datasets.find(({ name }) => name === values.dataset);
  if (!values.file || !dataset || ['bank', 'headers', 'values', 'conventions'].includes(dataset.name)) return [];
  const content = await staged(store, values.file).catch((error) =>
    error instanceof UsageError ? undefined : Promise.reject(error),
  );
  if (!content) return [];
  const file = fileOf(values.fileName ?? '', content);
  const { spare, columns, codes } = await mappingQuestions(store, market, { file, dataset }, headersIn(values));
  const choices = spare.map(
    ({ label, samples: [sample] }): Choice => [label, sample ? `${label} (such as ${sample.slice(0, 30)})` : label],
  );
  return [
    ...columns.map(({ name, isOptional, proposed }) => ({
      ...{ name: `header ${name}`, label: `Its column for "${labelOf(name)}"`, isFurther: true },
      hint: hintOf(dataset.columns[name]?.description ?? ''),
      choices: isOptional ? [[NOT_THERE, 'It has none'] as const, ...choices] : choices,
      value: proposed ?? (isOptional ? NOT_THERE : undefined),
    })),
    ...codes.map(({ column, value, meanings, proposed }) => ({
      ...{
        name: `code ${column} ${encodeURIComponent(value)}`,
        label: `What "${value}" means as ${inWords(column).toLowerCase()}`,
      },
      ...{ choices: meanings, value: proposed, isFurther: true },
    })),
  ];
}
