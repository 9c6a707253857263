import { Argument, type Command, Option } from 'commander';
import { exitWith, writing } from './cycle-commands.ts';
import { confirmable, fromOption, jsonOption, marketOption, stackOption, stateOption } from './options.ts';

const deciding = (command: Command): Command =>
  confirmable(
    writing(command.addOption(new Option('--reason <text>', 'why, for the audit trail').makeOptionMandatory())),
  );

const decisions = () => import('./commands/decisions.ts');

/** The commands by which a person decides. */
export function addDecisionCommands(program: Command): void {
  program
    .command('reviews')
    .description('list what looks like a mistake, and waits for a person')
    .addOption(marketOption())
    .addOption(stateOption())
    .addOption(stackOption())
    .addOption(jsonOption())
    .action(async (options) => exitWith((await import('./commands/reviews.ts')).reviews(options)));

  const verdicts = [
    ['approve', 'confirm what a review doubts, and run the market again'],
    ['reject', "withdraw the file's version that a review doubts, and run the market again"],
  ] as const;
  for (const [action, description] of verdicts) {
    deciding(program.command(action).description(description).argument('<review>', 'its id')).action(
      async (review, options) => exitWith((await decisions()).verdict(action, review, options)),
    );
  }

  deciding(
    program
      .command('call')
      .description('extend, cancel, dispute or annotate a margin call; the member reads the reason, but for a note')
      .argument('<call>', 'its id')
      .addArgument(new Argument('<action>').choices(['extend', 'cancel', 'dispute', 'end-dispute', 'note']))
      .option('--until <time>', 'the new deadline, as YYYY-MM-DD or YYYY-MM-DDTHH:MM in market time'),
  ).action(async (id, action, options) => exitWith((await decisions()).call(id, action, options)));

  program
    .command('payments')
    .description("list the bank's unmatched entries, and set its balance against the cash held")
    .addOption(marketOption())
    .addOption(stateOption())
    .addOption(stackOption())
    .addOption(jsonOption())
    .action(async (options) => exitWith((await import('./commands/payments.ts')).payments(options)));

  deciding(
    program
      .command('payment')
      .description('give a bank entry to a holder, or dismiss it, and run the market again')
      .argument('<entry>', 'its id')
      .addArgument(new Argument('<action>').choices(['assign', 'dismiss']))
      .addOption(marketOption('the market').makeOptionMandatory())
      .option('--to <holder>', 'the account; the member for a fund, and where collateral is held per member')
      .option('--amount <amount>', 'only this part of it, beside the parts given before')
      .option(
        '--for <purpose>',
        'margin, fund, demand (under a guarantee, in a default), default (paid out or recovered in one), or a pool such as bilateral',
        'margin',
      )
      .option('--towards <default>', 'the default that a liability transfer is for'),
  ).action(async (entry, action, options) =>
    exitWith((await import('./commands/payments.ts')).payment(entry, action, options)),
  );

  confirmable(
    writing(
      program
        .command('go-live')
        .description("make the first run of a market that was set up on the desk's pages, and mail its members")
        .addOption(marketOption('the market').makeOptionMandatory())
        .option('--date <day>', 'its first day; by default, the last one whose run is due'),
    ),
  ).action(async (options) => exitWith((await import('./commands/go-live.ts')).goLive(options)));

  confirmable(
    writing(
      program
        .command('close')
        .description(
          "close a month or a quarter: members' statements, the journal, and the papers for committee and regulator",
        )
        .addOption(marketOption('the market').makeOptionMandatory())
        .requiredOption('--period <period>', 'a month such as 2026-11, or a quarter such as 2026-Q4')
        .option('--out <dir>', 'where to write the papers'),
    ),
  ).action(async (options) => exitWith((await import('./commands/close.ts')).close(options)));

  deciding(
    program
      .command('void')
      .description('take back the runs from a day on, and tell the members who were mailed')
      .addOption(marketOption('the market').makeOptionMandatory())
      .addOption(fromOption('the first day to take back').makeOptionMandatory()),
  ).action(async (options) => exitWith((await decisions()).voidRuns(options)));
}
