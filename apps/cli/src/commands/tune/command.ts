import { Command } from 'commander';
import { parseClassNames } from '../../labelled/class-names.js';
import { formatOption, parseCount, parseWhole } from '../../options.js';
import type { TuneOptions } from './run.js';

export function tuneCommand(): Command {
  return new Command('tune')
    .summary("run the paper's model selection")
    .description(
      "Choose the paper recipe's COSFIRE settings, LOF settings and filter count on synthetic " +
        'anomalies, and print a row for each COSFIRE setting.',
    )
    .argument('<dir>', 'a folder with train, valid and (to report on) test, as split writes it')
    .option('--out <file>', 'where to write the chosen model', 'tuned.model')
    .option('--table <file>', 'where to write every result as CSV (default: beside the model)')
    .option(
      '--anomalous <classes>',
      "test's anomalies (default: all not in train)",
      parseClassNames,
    )
    .option('--max-filters <n>', 'the most filters per class to try', parseCount, 100)
    .option('--seed <n>', 'for prototypes and synthetic anomalies', parseWhole, 1)
    .addOption(formatOption())
    .action(async (dir: string, options: TuneOptions) => {
      const { tune } = await import('./run.js');
      await tune(dir, options);
    });
}
