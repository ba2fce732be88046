import { Command, InvalidArgumentError } from 'commander';
import { chooseRoute, parseTime } from '../../client/options.js';
import { addMonitorOptions, formatOption } from '../../options.js';
import type { AlertsOptions } from './run.js';

function parseCone(text: string): AlertsOptions['cone'] {
  const [ra, dec, radius, ...rest] = text.trim().split(/\s*,\s*|\s+/);
  if (radius === undefined || rest.length > 0) {
    throw new InvalidArgumentError('Expected three numbers, such as 150.1,2.2,0.5.');
  }
  return { ra, dec, radius };
}

export function alertsCommand(): Command {
  const command = new Command('alerts')
    .summary("print a monitor's alerts")
    .description("Print a monitor's alerts, oldest first and each once.")
    .option('-f, --follow', 'go on with new alerts as they come')
    .option('--since <time>', 'start at a UTC time, an age such as 12h, or now', parseTime)
    .option(
      '--until <time>',
      'only alerts scored before this time; it also ends --follow',
      parseTime,
    )
    .option('--unmatched', 'only sources that no --known catalogue holds')
    .option('--min-rarity <share>', 'only alerts at least this rare, such as 0.999')
    .option('--cone <ra,dec,radius>', 'only alerts in this cone, in degrees', parseCone)
    .addOption(formatOption());
  return addMonitorOptions(command)
    .hook('preAction', chooseRoute)
    .action(async (options: AlertsOptions) => {
      const { alerts } = await import('./run.js');
      await alerts(options);
    });
}
