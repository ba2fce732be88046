import { Command } from 'commander';
import { addUrlOptions, formatOption } from '../../options.js';
import type { BackupOptions } from './run.js';

export function backupCommand(): Command {
  return addUrlOptions(new Command('backup'))
    .description("copy a running monitor's history to a folder that `serve --data` opens")
    .requiredOption('--out <folder>', 'where to put it; it must hold no history yet')
    .addOption(formatOption())
    .action(async (options: BackupOptions) => (await import('./run.js')).backUp(options));
}
