import { Command } from 'commander';
import { parseClassNames } from '../../labelled/class-names.js';
import { formatOption, parseShare, parseWhole } from '../../options.js';
import type { SplitOptions } from './run.js';

export function splitCommand(): Command {
  return new Command('split')
    .summary('split labelled cutouts into train, valid and test')
    .description(
      'Copy class folders into train, valid and test, each class in the same shares. ' +
        'Anomalous classes stay out of train.',
    )
    .argument('<dir>', 'a folder with a subfolder for each class')
    .requiredOption('--out <dir>', 'a new folder for the copies')
    .option('--anomalous <classes>', 'halve these between valid and test', parseClassNames)
    .option('--valid-share <share>', 'of each normal class', parseShare, 0.1)
    .option('--test-share <share>', 'of each normal class', parseShare, 0.1)
    .option('--seed <n>', 'which cutouts go where', parseWhole, 1)
    .addOption(formatOption())
    .action(async (dir: string, options: SplitOptions) => {
      const { split } = await import('./run.js');
      await split(dir, options);
    });
}
