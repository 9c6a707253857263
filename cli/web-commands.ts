import { type Command, Option } from 'commander';
import { DEFAULT_PORT } from '../shared/jobs/access/grants.ts';
import { wholeNumber } from './commands/desk/options.ts';
import { exitWith, settleOption } from './cycle-commands.ts';
import {
  byOption,
  jsonOption,
  marketOption,
  operatorOption,
  senderOption,
  smtpOption,
  stackOption,
  stateOption,
} from './options.ts';

/** The commands of the login area. */
export function addWebCommands(program: Command): void {
  const serve = program
    .command('serve')
    .description('watch a folder, keep the schedules, deliver the mail and serve the login area')
    .argument('<folder>', 'laid out as for "run"')
    .addOption(
      new Option('--port <number>', 'where to listen; 0 takes any free port')
        .default(DEFAULT_PORT)
        .argParser(wholeNumber(0, 65_535)),
    )
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--url <url>', 'the https address that browsers use, behind a proxy')
    .option('--no-schedule', 'run a market only when its files change')
    .addOption(settleOption().default(15))
    .option('--issuer <url>', 'an OpenID provider; its secret, if any, is in BALLAST_CLIENT_SECRET')
    .option('--client-id <id>', 'what that provider knows Ballast as')
    .option('--desk <addresses...>', 'who signs in there as an operator')
    .option('--sign-in <name>', 'print a link that signs this operator in');
  for (const option of [stateOption(), byOption(), smtpOption(), senderOption(), operatorOption(), jsonOption()])
    serve.addOption(option);
  serve.action(async (folder, options) =>
    exitWith(
      (await import('./commands/serve.ts')).serve(folder, {
        ...options,
        isStateNamed: serve.getOptionValueSource('state') !== 'default',
      }),
    ),
  );

  const token = program
    .command('token')
    .description('make a sign-in link and an API token, or list or revoke tokens')
    .option('--operator <name>', 'for an operator, who acts under this name')
    .option('--member <id>', 'for a member of --market')
    .option('--name <name>', "with --member, which of the member's people it is for")
    .option('--end <person>', "end all of a person's links, sessions and tokens")
    .option('--list', 'list the tokens')
    .option('--revoke <id>', 'end a token, and the sessions and tokens that came from it');
  for (const option of [marketOption("the member's market"), stateOption(), stackOption(), byOption(), jsonOption()])
    token.addOption(option);
  token.action(async (options) => exitWith((await import('./commands/token.ts')).token(options)));
}
