import { Command } from 'commander';
import { chooseRoute, type MonitorOptions } from '../client/options.js';
import { addInputOptions, addWatchOptions, type WatchOptions } from '../inputs/options.js';
import { addMonitorOptions, parseCount, parseWhole } from '../options.js';

export interface SubmitOptions extends MonitorOptions, WatchOptions {
  concurrency: number;
  patience: number;
}

export function submitCommand(): Command {
  const command = new Command('submit')
    .summary('send cutouts to a monitor')
    .description('Send cutouts to a monitor. The exit code is 0 only when all were accepted.')
    .argument('<path...>', 'images, or folders of them')
    .option('--concurrency <n>', 'cutouts on their way at once', parseCount, 512)
    .option(
      '--patience <seconds>',
      'give up on a monitor that is gone this long; never with --watch',
      parseWhole,
      300,
    );
  return addMonitorOptions(addWatchOptions(addInputOptions(command)))
    .hook('preAction', chooseRoute)
    .action(async (paths: string[], options: SubmitOptions) => {
      const { submit } = await import('../actions/submit.js');
      await submit(paths, options);
    });
}
