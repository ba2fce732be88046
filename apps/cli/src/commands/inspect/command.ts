import { Command } from 'commander';
import { addImageOptions } from '../../inputs/options.js';
import { formatOption } from '../../options.js';
import type { InspectOptions } from './run.js';

export function inspectCommand(): Command {
  return addImageOptions(new Command('inspect'))
    .summary('show how an image is read')
    .description('Show how an image is read: its size, blanks, sum, position, pixel size and beam.')
    .argument('<file...>', 'FITS, PNG or JPEG files')
    .addOption(formatOption())
    .action(async (files: string[], options: InspectOptions) => {
      const { inspect } = await import('./run.js');
      await inspect(files, options);
    });
}
