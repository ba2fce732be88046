import { Command, Option } from 'commander';
import type { RecipeName } from '#detector';
import { parsePositive, parseShare, parseWhole } from '../../options.js';
import type { TrainOptions } from './run.js';

export function trainCommand(): Command {
  const recipes: RecipeName[] = ['multiscale', 'survey', 'paper'];
  return new Command('train')
    .summary('learn what is ordinary from a folder of cutouts')
    .description('Train a model on cutouts as they come. It needs no labels and no sorting.')
    .argument(
      '<dir>',
      'a folder of cutouts; the recipes of 0.1.0 want a subfolder for each ordinary class',
    )
    .requiredOption('--out <file>', 'where to write the model')
    .addOption(
      new Option(
        '--recipe <name>',
        'the method (default: multiscale, or paper with --filters)',
      ).choices(recipes),
    )
    .option('--beam <arcsec>', 'the beam, for images that give none', parsePositive)
    .option(
      '--alert-rate <share>',
      'the rate that the model is meant for, to check that there are enough sources',
      parseShare,
      0.01,
    )
    .option('--seed <n>', 'which cutouts become the prototypes of filters', parseWhole, 1)
    .option('--filters <file>', 'take the filters from this JSON bank instead')
    .action(async (dir: string, options: TrainOptions) => {
      const { train } = await import('./run.js');
      await train(dir, options);
    });
}
