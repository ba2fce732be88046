import { Command, Option } from 'commander';
import { parseClassNames } from '../../labelled/class-names.js';
import { formatOption, parseCount, parsePositive, parseWhole } from '../../options.js';
import type { EvaluateOptions } from './run.js';

export function evaluateCommand(): Command {
  return new Command('evaluate')
    .summary('measure a model on labelled cutouts')
    .description(
      'Measure how well a model tells anomalous classes from normal ones, with 95% bootstrap ' +
        'intervals. The first row is for all the anomalous classes together.',
    )
    .argument('<dir>', 'a folder with a subfolder for each class, or of rated cutouts')
    .option('--normal <classes>', 'the ordinary classes, as in FRI,FRII', parseClassNames)
    .option('--anomalous <classes>', 'the classes to find, as in XRG,RRG', parseClassNames)
    .addOption(
      new Option(
        '--ratings <file>',
        'instead of classes, a CSV of file and rating; 4 and above is anomalous',
      ).conflicts(['normal', 'anomalous', 'valid']),
    )
    .option('--top <n>', 'with --ratings, count the anomalous among this many', parseCount, 50)
    .option('--model <file>', 'the model (default: the one that comes with oddlobe)')
    .option('--valid <dir>', 'use the threshold with the best G-mean on this folder')
    .option(
      '--valid-anomalous <classes>',
      "--valid's anomalous classes, if others",
      parseClassNames,
    )
    .addOption(
      new Option(
        '--threshold <score>',
        "flag scores above this (default: the model's contamination)",
      )
        .argParser(parsePositive)
        .conflicts('valid'),
    )
    .option('--baselines <dir>', 'add PCA + LOF and source width, fitted on this training folder')
    .option('--report <file>', 'also write an HTML page with plots, hits and misses')
    .option('--seed <n>', 'for the bootstrap', parseWhole, 1)
    .addOption(formatOption())
    .action(async (dir: string, options: EvaluateOptions) => {
      const { evaluate } = await import('./run.js');
      await evaluate(dir, options);
    });
}
