import { Command } from 'commander';
import { addInputOptions } from '../../inputs/options.js';
import { formatOption, parseCount, parseShare } from '../../options.js';
import type { ScoreOptions } from './run.js';

export function scoreCommand(): Command {
  const command = new Command('score')
    .summary('score cutouts or fields')
    .description(
      'Print one row for each cutout, in the order given. The exit code is 1 if any was rejected.',
    )
    .argument('<path...>', 'FITS, PNG or JPEG files, or folders of them')
    .option('--model <file>', 'model to score with (default: the one that comes with oddlobe)')
    .option(
      '--alert-rate <share>',
      'share of ordinary sources that alert (default: 0.01)',
      parseShare,
    )
    .option('--workers <n>', 'threads to score on (default: one for each core)', parseCount)
    .option(
      '--known <file>',
      'catalogue of known sources to match against; may be repeated',
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option('--descriptors', "add each cutout's descriptor");
  return addInputOptions(command)
    .addOption(formatOption())
    .action(async (paths: string[], options: ScoreOptions) => {
      const { score } = await import('./run.js');
      await score(paths, options);
    });
}
