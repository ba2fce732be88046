import { Command } from 'commander';
import { addUrlOptions, formatOption } from '../../options.js';
import type { DeleteOptions } from './run.js';

export function deleteCommand(): Command {
  return addUrlOptions(new Command('delete'))
    .description("delete sources from a running monitor's history, with their labels and alerts")
    .argument('<id...>', "a source's id for all its observations, or an observationId for one")
    .addOption(formatOption())
    .action(async (ids: string[], options: DeleteOptions) =>
      (await import('./run.js')).deleteSources(ids, options),
    );
}
