import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseAmount } from './commands/desk/options.ts';
import { exitWith, writing } from './cycle-commands.ts';
import { confirmable, jsonOption, marketOption, parseDay, stackOption, stateOption } from './options.ts';

function parseClaim(value: string): string {
  const amount = parseAmount(value);
  if (amount.startsWith('-')) throw new InvalidArgumentError('A claim cannot be below zero.');
  return amount;
}

const claimOption = (flags: string, description: string) => new Option(flags, description).argParser(parseClaim);
const commands = () => import('./commands/defaults.ts');

/** The commands for a member that fails. */
export function addDefaultCommands(program: Command): void {
  program
    .command('waterfall')
    .description('show who would bear what if a member failed today, and store and send nothing')
    .argument('<member>', 'its id')
    .addOption(marketOption())
    .option('--account <id>', 'only this account fails')
    .addOption(claimOption('--amount <amount>', 'the claim; its margin and unpaid settlements if left out'))
    .addOption(stateOption())
    .addOption(stackOption())
    .addOption(jsonOption())
    .action(async (member, options) => exitWith((await commands()).waterfall(member, options)));

  confirmable(
    writing(
      program
        .command('default')
        .description('show the waterfall of a default, and with --confirm declare it')
        .argument('<member>', 'its id')
        .addOption(marketOption('the market').makeOptionMandatory())
        .option('--account <id>', 'the account in default, if the member has several')
        .addOption(claimOption('--amount <amount>', 'the claim; 0 withdraws a default').makeOptionMandatory())
        .addOption(claimOption('--uninvoiced <amount>', 'the part of it that no debt on file shows'))
        .option('--on <YYYY-MM-DD>', 'the day of default; today if left out', parseDay)
        .option(
          '--reminded-on <YYYY-MM-DD>',
          'where the rulebook needs a reminder, and Ballast has sent none',
          parseDay,
        )
        .option('--id <default>', 'correct this default, and declare no new one')
        .option('--ended-on <YYYY-MM-DD>', 'with --id: the day from which the account is as any other', parseDay)
        .addOption(
          new Option('--reason <text>', 'why; the member and the regulator may read it').makeOptionMandatory(),
        ),
    ),
  ).action(async (member, options) => exitWith((await commands()).declare(member, options)));
}
