import { Argument, type Command } from 'commander';
import { parseAmount } from './commands/desk/options.ts';
import { exitWith, writing } from './cycle-commands.ts';
import { confirmable, jsonOption, marketOption, parseDay, stackOption, stateOption } from './options.ts';

const commands = () => import('./commands/guarantees.ts');

const reading = (command: Command): Command =>
  command.addOption(stateOption()).addOption(stackOption()).addOption(jsonOption());

/** The commands for guarantees, the fund, joiners and leavers. */
export function addGuaranteeCommands(program: Command): void {
  reading(
    program
      .command('guarantees')
      .description('list each guarantee with its stage, the demands under them, and what is owed back')
      .addOption(marketOption()),
  ).action(async (options) => exitWith((await commands()).guarantees(options)));

  confirmable(
    writing(
      program
        .command('demand')
        .description("record a demand under a guarantee or the bank's payment of it, or write its letter as a PDF")
        .argument('<guarantee>', 'its id')
        .addArgument(new Argument('<action>').choices(['make', 'paid', 'letter']))
        .addOption(marketOption('the market').makeOptionMandatory())
        .option('--account <id>', 'the account, if the guarantee covers several')
        .option('--amount <amount>', 'needed to make a demand outside a default; else all that is open', parseAmount)
        .option('--on <YYYY-MM-DD>', 'the day on which the bank received it, or paid; today if left out', parseDay)
        .option('--out <file>', 'where the letter goes', 'demand.pdf'),
    ),
  ).action(async (guarantee, action, options) => exitWith((await commands()).demand(guarantee, action, options)));

  reading(
    program
      .command('form')
      .description("fill in one of the house's own forms for a member")
      .argument('<form>', 'such as guarantee or extension')
      .addOption(marketOption('the market').makeOptionMandatory())
      .requiredOption('--member <id>', 'the member')
      .option('--account <id>', 'the account, if it has several')
      .option('--guarantee <id>', 'a guarantee that is held, whose terms are filled in')
      .option('--amount <amount>', 'the amount, where it is not that of the guarantee', parseAmount)
      .option('--until <YYYY-MM-DD>', 'the day of expiry that is wanted', parseDay)
      .option('--out <file>', 'where it goes; FORM.docx if left out'),
  ).action(async (form, options) => exitWith((await commands()).form(form, options)));
}
