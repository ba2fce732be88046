import { Command, Option } from 'commander';
import type { RecipeName } from '#detector';
import { parseWhole } from '../../options.js';
import type { TrainOptions } from './run.js';

export function trainCommand(): Command {
  const recipes: RecipeName[] = ['multiscale', 'survey', 'paper'];
  return new Command('train')
    .summary('learn what is ordinary from a folder of cutouts')
    .description('Train a model on ordinary sources. It needs no examples of unusual ones.')
    .argument('<dir>', 'a subfolder for each ordinary class, or one flat folder of cutouts')
    .requiredOption('--out <file>', 'where to write the model')
    .addOption(
      new Option(
        '--recipe <name>',
        'the method (default: multiscale, or paper with --filters)',
      ).choices(recipes),
    )
    .option('--seed <n>', 'which cutouts become the prototypes of filters', parseWhole, 1)
    .option('--filters <file>', 'take the filters from this JSON bank instead')
    .action(async (dir: string, options: TrainOptions) => {
      const { train } = await import('./run.js');
      await train(dir, options);
    });
}
