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
  beam?: number;
  alertRate: number;
  filters?: string;
}

/** With this many above the threshold, the rate is known to within a factor of about two. */
const SOURCES_ABOVE_THRESHOLD = 5;

export async function train(folder: string, options: TrainOptions): Promise<void> {
  const { out, seed } = options;
  const recipe =
    RECIPES[options.recipe ?? (options.filters === undefined ? DEFAULT_RECIPE : 'paper')];
  const filters =
    options.filters === undefined ? undefined : await readFilterFile(options.filters, recipe);
  const files = listClasses(folder);
  await prepareFile(out);
  const classes = await readClasses(files, { beamArcsec: options.beam });
  note(`Training on ${describeClasses(classes)}`);

  const progress = new Progress('Training');
  const onProgress = (done: number, total: number): void => progress.update(done, total);
  const model = trainModel(classes, { recipe, seed, filters, onProgress });
  progress.end();

  await saveModel(model, out);
  const { id, references } = summariseModel(model);
  note(`Wrote ${out}: model ${id}, ${recipe.name} recipe, ${references} reference sources`);
  warnIfTooFew(model.calibration.count ?? references, options.alertRate);
}

function warnIfTooFew(sources: number, alertRate: number): void {
  const needed = Math.ceil(SOURCES_ABOVE_THRESHOLD / alertRate);
  if (sources >= needed) return;
  const rate = `${Number((100 * alertRate).toPrecision(3))}%`;
  note(
    `Warning: ${sources} sources are too few to set an alert rate of ${rate}, which takes about ${needed}. The real rate may be far off.`,
  );
}
