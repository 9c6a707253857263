import { writeFile } from 'node:fs/promises';
import { demandsTable } from '../../shared/clearing/guarantees/demand-steps.ts';
import { owedBackTable } from '../../shared/clearing/members/owed.ts';
import { membershipOf } from '../../shared/clearing/members/sections.ts';
import { count, heading, numeric, paragraph, table } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { formatMoney } from '../../shared/core/money.ts';
import { runHeading } from '../../shared/desk/answers/common.ts';
import { demandPdf } from '../../shared/desk/demand-letter.ts';
import { type FormRequest, filledForm } from '../../shared/desk/forms/fill.ts';
import { aboutRun } from '../../shared/desk/stored-runs.ts';
import { ofGuarantee } from '../../shared/jobs/operations/demand.ts';
import { type DecidingOptions, decide } from '../decide.ts';
import { print, printMarkets } from '../output/print.ts';
import type { DeskOptions } from './desk/options.ts';
import { exitCodeOf, perMarket, perRun, withSubjects } from './desk/subjects.ts';

export async function guarantees(options: DeskOptions): Promise<number> {
  const answers = await withSubjects(options, (subjects) =>
    perRun(subjects, options, async (_, run) => {
      const { guarantees, guaranteesAtRisk, guaranteeDemands, owedBack } = membershipOf(run.result);
      return { ...aboutRun(run), guarantees, guaranteesAtRisk, guaranteeDemands, owedBack };
    }),
  );
  printMarkets(options, answers, ({ guarantees, guaranteeDemands, owedBack, ...run }) => [
    ...runHeading(run, count(guarantees.length, 'guarantee')),
    ...(guarantees.length > 0
      ? [
          table(
            ['Member', 'Account', 'Guarantee', numeric('Amount'), numeric('Counts for'), 'Expires', 'Stage'],
            guarantees.map((one) => [
              one.member,
              one.account ?? '',
              one.guarantee,
              one.amount,
              one.value,
              one.expiresOn ?? '',
              one.stage,
            ]),
          ),
        ]
      : []),
    ...(guaranteeDemands.length > 0 ? [heading('Demands'), demandsTable(guaranteeDemands)] : []),
    ...(owedBack.length > 0 ? [heading('Owed back'), owedBackTable(owedBack)] : []),
  ]);
  return exitCodeOf(answers.values());
}

async function save(json: boolean | undefined, file: string, bytes: Buffer | undefined): Promise<number> {
  await writeFile(file, bytes ?? '');
  print(
    json,
    () => ({ file }),
    () => [paragraph(`Written: ${file}`)],
  );
  return 0;
}

interface DemandOptions extends DecidingOptions {
  readonly market: string;
  readonly account?: string;
  readonly amount?: string;
  readonly on?: string;
  readonly out: string;
}

async function letter(guarantee: string, options: DemandOptions): Promise<number> {
  const papers = await withSubjects(options, (subjects) =>
    perRun(subjects, {}, async (_, { result }) => {
      const open = membershipOf(result).guaranteeDemands.filter(({ stage }) => stage !== 'paid');
      const latest = ofGuarantee(open, { guarantee, holder: options.account }).at(-1);
      if (!latest) throw new UsageError(`No demand under ${guarantee} is open. Record one with "make" first.`);
      return demandPdf(result, latest);
    }),
  );
  return save(options.json, options.out, [...papers.values()][0]);
}

export function demand(guarantee: string, action: 'make' | 'paid' | 'letter', options: DemandOptions): Promise<number> {
  if (action === 'letter') return letter(guarantee, options);
  const { market, account: holder, amount, on } = options;
  return decide(options, 'demand', { market, guarantee, action, holder, amount, on }, (outcome) => {
    const text =
      action === 'make'
        ? `A demand of ${formatMoney(outcome.amount)} under ${guarantee} is on record for ${outcome.on}. For its letter: ballast demand ${guarantee} letter --market ${market}`
        : `The bank's payment under ${guarantee} is on record for ${outcome.on}.`;
    print(
      options.json,
      () => outcome,
      () => [paragraph(text)],
    );
  });
}

export async function form(
  name: string,
  options: DeskOptions & Omit<FormRequest, 'form'> & { out?: string },
): Promise<number> {
  const filled = await withSubjects(options, (subjects) =>
    perMarket(subjects, (subject) => filledForm(subject, { ...options, form: name })),
  );
  return save(options.json, options.out ?? `${name}.docx`, [...filled.values()][0]);
}
