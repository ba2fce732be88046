import {
  DEFAULT_RECIPE,
  type RecipeName,
  RECIPES,
  saveModel,
  summariseModel,
  trainModel,
} from '#detector';
import { readFilterFile } from '../../labelled/filter-file.js';
import { describeClasses, listClasses, readClasses } from '../../labelled/folder.js';
import { prepareFile } from '../../output/prepare-file.js';
import { Progress } from '../../output/progress.js';
import { note } from '../../output/text.js';

export interface TrainOptions {
  out: string;
  recipe?: RecipeName;
  seed: number;
  filters?: string;
}

export async function train(folder: string, options: TrainOptions): Promise<void> {
  const { out, seed } = options;
  const recipe =
    RECIPES[options.recipe ?? (options.filters === undefined ? DEFAULT_RECIPE : 'paper')];
  const filters =
    options.filters === undefined ? undefined : await readFilterFile(options.filters, recipe);
  const files = listClasses(folder);
  await prepareFile(out);
  const classes = await readClasses(files);
  note(`Training on ${describeClasses(classes)}`);

  const progress = new Progress('Training');
  const onProgress = (done: number, total: number): void => progress.update(done, total);
  const model = trainModel(classes, { recipe, seed, filters, onProgress });
  progress.end();

  await saveModel(model, out);
  const { id, references } = summariseModel(model);
  note(`Wrote ${out}: model ${id}, ${recipe.name} recipe, ${references} reference sources`);
}
