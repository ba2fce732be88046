import { Command } from 'commander';
import { parseTime } from '../../client/options.js';
import { addUrlOptions, formatOption } from '../../options.js';
import type { ListRejectsOptions, ResendOptions } from './run.js';

function subcommand(name: string, description: string): Command {
  return addUrlOptions(new Command(name).description(description))
    .option('--id <id>', "only rejects of the cutout with this sender's id")
    .option('--cause <cause>', 'only rejects with this cause')
    .option('--since <time>', 'only rejects from a UTC time, or an age such as 12h', parseTime);
}

export function rejectsCommand(): Command {
  const actions = (): Promise<typeof import('./run.js')> => import('./run.js');

  const list = subcommand('list', 'print the rejects, newest first')
    .addOption(formatOption())
    .action(async (options: ListRejectsOptions) => (await actions()).listRejects(options));
  const resend = subcommand('resend', 'send rejected messages to the scorers again')
    .argument('[reject-id...]', 'as `rejects list` prints them')
    .option('--all', 'every reject that has not been sent again yet')
    .action(async (ids: string[], options: ResendOptions) =>
      (await actions()).resendRejects(ids, options),
    );
  return new Command('rejects')
    .description('list the messages that could not be scored, or send them again')
    .addCommand(list)
    .addCommand(resend);
}
