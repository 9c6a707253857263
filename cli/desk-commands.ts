import { type Command, Option } from 'commander';
import { USUAL_STRESS } from '../shared/clearing/scenarios/backtest-rules.ts';
import { EVENT_KINDS } from '../shared/desk/trail/events.ts';
import { LANGUAGES } from '../shared/wording/languages.ts';
import {
  accountOption,
  memberOption,
  parseAmount,
  percent,
  runOption,
  setOption,
  wholeNumber,
} from './commands/desk/options.ts';
import { exitWith } from './cycle-commands.ts';
import { dateOption, fromOption, jsonOption, marketOption, parseDay, stackOption, stateOption } from './options.ts';

const RUN_DATE = 'the date of the run; the latest if left out';

/** The risk desk's commands. All but `init` read the state, and none changes it or sends mail. */
export function addDeskCommands(program: Command): void {
  const reading = (name: string, description: string, options: Option[], ...examples: string[]): Command => {
    const command = program.command(name).description(description);
    for (const option of [marketOption(), ...options, stateOption(), stackOption(), jsonOption()])
      command.addOption(option);
    return command.addHelpText('after', ['\nExamples:', ...examples].join(`\n  ballast ${name} `));
  };
  const holder = (): Option[] => [memberOption(), accountOption()];

  reading(
    'status',
    "show each market's latest run, its files and its mail",
    [new Option('--files', 'list every accepted file')],
    '--market ibex --files',
  ).action(async (options) => exitWith((await import('./commands/status.ts')).status(options)));

  reading(
    'calls',
    'list the open margin calls',
    [
      ...holder(),
      dateOption(RUN_DATE),
      new Option('--history', 'show each change of each call, and the calls that have been met'),
      fromOption('with the history: leave out calls that were met before this day').implies({ history: true }),
    ],
    '--member M1 --history',
  ).action(async (options) => exitWith((await import('./commands/calls.ts')).calls(options)));

  reading(
    'movements',
    'list each deposit, return, reversal, correction, transfer and realisation',
    [
      ...holder(),
      fromOption('from this day; all days if left out'),
      dateOption('up to this day; that of the latest run if left out'),
    ],
    '--account A1 --from 2026-09-01',
  ).action(async (options) => exitWith((await import('./commands/movements.ts')).movements(options)));

  reading(
    'compare',
    "set the house's own figures beside ours; exit 1 if they differ",
    [
      dateOption("the day of the file's figures; the latest run's if left out. If the file has dates, only this one"),
      fromOption('if the file has dates: from this day, up to --date'),
      new Option('--tolerance <amount>', 'pass over differences of no more than this').argParser(parseAmount),
      new Option('--afresh', "work each day out from today's files, whatever its run gave"),
      new Option('--headers <file>', "a mapping of the file's own headers, besides the market's"),
      new Option('--out <file.pdf>', 'also write the report to sign'),
    ],
    'margins.xlsx --market ibex --date 2026-10-01',
    'october.csv --market agcs --out parallel-run.pdf',
  )
    .argument('<file>', 'with account (at AGCS, member) and required, and perhaps collateral and date')
    .action(async (file, options) => exitWith((await import('./commands/compare.ts')).compare(file, options)));

  reading(
    'explain',
    'trace a figure to its articles, parameters, assumptions and files, or say why it changed',
    [
      ...holder(),
      dateOption(RUN_DATE),
      runOption(),
      new Option(
        '--since <YYYY-MM-DD>',
        'say why requirement, collateral and shortfall changed since this day',
      ).argParser(parseDay),
      new Option('--all', 'print every tree, however many figures match'),
    ],
    '--account A1',
    '--account A1 --since 2026-09-24',
    'default-fund --member M1',
    'reference-prices AL day-ahead working 10:00',
  )
    .argument(
      '[figure]',
      'shortfall, required, collateral, credit-limit, default-fund, reference-prices, risk-indicator, liability-shares, …',
      'shortfall',
    )
    .argument('[ids...]', 'what else picks it out, such as the zone and time of a reference price')
    .action(async (figure, ids, options) =>
      exitWith((await import('./commands/explain.ts')).explain(figure, ids, options)),
    );

  reading(
    'what-if',
    "set a scenario beside a run's figures, and store and send nothing",
    [
      ...holder(),
      dateOption(RUN_DATE),
      new Option('--as <MARKET/DATASET>', 'what the files are, if their paths do not say'),
      setOption(),
      new Option('--cash <amount>', 'pay cash in for one account or AGCS member; take it out if negative').argParser(
        parseAmount,
      ),
      new Option('--price-shock <percent>', 'move prices, such as 30 or -20').argParser(percent(-100, 10_000)),
    ],
    '--market ibex --price-shock 30',
    '--account A1 --cash 250000',
    '--set dayFactor=3',
    'extra.csv --as alpex/trades',
  )
    .argument('[files...]', 'extra files, or folders laid out as for "run"')
    .action(async (files, options) => exitWith((await import('./commands/what-if.ts')).whatIf(files, options)));

  reading(
    'forecast',
    "show the coming days' requirement and shortfall, and the most that can be withdrawn",
    [
      ...holder(),
      dateOption('the date of the run to start from; the latest if left out'),
      new Option('--days <number>', 'how many calendar days to look ahead').default(14).argParser(wholeNumber(1, 92)),
    ],
    '--member M1 --days 30',
  ).action(async (options) => exitWith((await import('./commands/forecast.ts')).forecast(options)));

  reading(
    'replay',
    'work a stored run out again from the inputs that it pinned, and compare',
    [dateOption(RUN_DATE), fromOption('every run from this date up to --date').conflicts('run'), runOption()],
    '--date 2026-09-24',
    '--market ibex --run 12',
    '--from 2026-09-01',
  ).action(async (options) => exitWith((await import('./commands/replay.ts')).replay(options)));

  reading(
    'backtest',
    'count how often margins failed to cover what followed, and stress the default fund',
    [
      ...holder(),
      fromOption('the first day to test; up to a year back if left out'),
      dateOption('the last day to test; that of the latest run if left out'),
      new Option(
        '--confidence <percent>',
        "the coverage that Kupiec's test expects; 99.7 at IBEX, otherwise 99",
      ).argParser(percent(0, 100)),
      new Option('--stress <percent>', 'how much worse than their worst day the two largest members fare')
        .default(USUAL_STRESS)
        .argParser(percent(-100, 10_000)),
      new Option('--recalculate', 'use margins worked out from the files as they are now, and not those published'),
      setOption(),
      new Option('--out <file>', 'where the page of charts goes; in the reports folder if left out'),
    ],
    '--market ibex --from 2020-06-19 --date 2021-09-30',
    '--market enexclear --set marginWeeks=3',
  ).action(async (options) => exitWith((await import('./commands/backtest.ts')).backtest(options)));

  reading(
    'audit',
    'list which file version, parameter change, run and notice there was, when and by whom',
    [
      fromOption('from this day'),
      dateOption('only this day, or up to it with --from'),
      ...holder(),
      new Option('--kind <kinds...>', 'only events of these kinds').choices(EVENT_KINDS),
      new Option('--file <text>', 'only files with this in their name'),
      new Option('--reference <reference>', 'only this notice'),
      new Option('--search <words>', 'only events and changes with all of these words'),
      new Option('--problems', 'only what was rejected, incomplete, not sent or repeated'),
      new Option('--verify', 'check that no entry or object has been changed; exit 1 if one has').conflicts([
        'from',
        'date',
        'member',
        'account',
        'kind',
        'file',
        'reference',
        'problems',
        'search',
      ]),
      new Option('--head <heads...>', 'verify against the heads in a daily summary too').implies({ verify: true }),
    ],
    '--problems',
    '--kind parameter',
    '--verify',
    '--member M1 --from 2026-09-01',
  ).action(async (options) => exitWith((await import('./commands/audit.ts')).audit(options)));

  reading(
    'parameters',
    'list the parameters with their units, values, articles and assumptions',
    [...holder(), dateOption('the day; that of the latest run, or today, if left out')],
    '--market ibex',
    'cashSharePct',
  )
    .argument('[name]', 'only those with this in their name')
    .action(async (name, options) => exitWith((await import('./commands/parameters.ts')).parameters(name, options)));

  reading(
    'wording',
    "list the sentences for members; with --market, in the house's own words",
    [
      new Option('--language <code>', 'the language').choices(LANGUAGES).default('en'),
      new Option('--csv', 'as a sheet that can be corrected and dropped').conflicts('json'),
    ],
    'overdue',
    '--language el --csv > greek.csv',
  )
    .argument('[words]', 'only those with these words in their name or text')
    .action(async (words, options) => exitWith((await import('./commands/wording.ts')).wording(words, options)));

  program
    .command('init')
    .description("write a market's template files into a folder, and overwrite nothing")
    .argument('[folder]', 'the folder that "run" will be given', 'drops')
    .addOption(marketOption('the market').makeOptionMandatory())
    .option('--all', 'every dataset, and not only those of a first run')
    .option('--sample', 'with a few invented rows, ready to run')
    .addOption(jsonOption())
    .action(async (folder, options) => exitWith((await import('./commands/init.ts')).init(folder, options)));
}
