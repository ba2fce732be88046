import { Command } from 'commander';
import { chooseRoute } from '../../client/options.js';
import { addInputOptions, addWatchOptions } from '../../inputs/options.js';
import { addMonitorOptions, parseCount, parseWhole } from '../../options.js';
import type { SubmitOptions } from './run.js';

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
      const { submit } = await import('./run.js');
      await submit(paths, options);
    });
}
