import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { MARKETS } from '../shared/markets/index.ts';
import { addCycleCommands } from './cycle-commands.ts';
import { addDecisionCommands } from './decision-commands.ts';
import { addDefaultCommands } from './default-commands.ts';
import { addDeskCommands } from './desk-commands.ts';
import { addDoctorCommand } from './doctor-command.ts';
import { addGuaranteeCommands } from './guarantee-commands.ts';
import { addStackCommands } from './stack-commands.ts';
import { addWebCommands } from './web-commands.ts';

export function buildProgram(): Command {
  const program = new Command('ballast')
    .description(`Margin and collateral for energy clearing. Markets: ${MARKETS.map(({ name }) => name).join(', ')}.`)
    .version(manifest.version)
    .showHelpAfterError('Add --help to see the options.')
    .addHelpText(
      'after',
      '\nExit codes: 0 done; 1 done, but a file was rejected, a market is incomplete or a review is open; 2 wrong usage; 3 not done.',
    )
    .exitOverride();
  addCycleCommands(program);
  addDecisionCommands(program);
  addDefaultCommands(program);
  addGuaranteeCommands(program);
  addDeskCommands(program);
  addWebCommands(program);
  addStackCommands(program);
  addDoctorCommand(program);
  return program;
}
