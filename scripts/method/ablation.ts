// What each part of the default recipe adds, without `test`: node dist/scripts/method/ablation.js DATA
import { join } from 'node:path';
import {
  DEFAULT_RECIPE,
  Detector,
  mean,
  type Model,
  type Recipe,
  refreshModel,
  rocAuc,
  stack,
  type TrainingImage,
  trainModel,
} from '#detector';
import type { SkyImage } from '#imaging';
import { type Matrix, rowOf } from '#lof';
import { type Shape, simulateSource } from '#simulator';
import { dataFolder, imagesOf, readClasses, readFolder, readRatings } from '../labelled-images.js';
import { printHeader, printRow, seedsUpTo } from './report.js';

const SEEDS = seedsUpTo(3);
const SHAPE_FEATURES = 13;

/** A model with something taken out. Its filters stay, so the descriptors need making only once. */
interface Variant {
  readonly recipe?: (recipe: Recipe) => Partial<Recipe>;
  /** Which entries of a descriptor are set to zero. */
  readonly drops?: (column: number, model: Model) => boolean;
  readonly kinds?: (kind: string) => boolean;
}

const withSpace = (change: Partial<Recipe['space']>): Variant => ({
  recipe: ({ space }) => ({ space: { ...space!, ...change } }),
});
const isFeature = (column: number, { filters }: Model, from: number, to = Infinity): boolean =>
  column >= filters.length + from && column < filters.length + to;
const withoutKind = (name: string): Variant => ({
  kinds: (kind) => kind !== name,
  drops: (column, { prototypeClasses }) => prototypeClasses![column] === `synthetic ${name}`,
});

const VARIANTS: Record<string, Variant> = {
  'the whole recipe': {},
  'no COSFIRE': { drops: (column, model) => !isFeature(column, model, 0) },
  'COSFIRE alone': { drops: (column, model) => isFeature(column, model, 0) },
  'no shape features': { drops: (column, model) => isFeature(column, model, 0, SHAPE_FEATURES) },
  'no level features': { drops: (column, model) => isFeature(column, model, SHAPE_FEATURES) },
  'no pull to painted kinds': withSpace({ likeness: null }),
  'no pull by area and novelty': withSpace({ reach: { areaPower: 0, noveltyPower: 0 } }),
  'plain LOF': { recipe: ({ lof }) => ({ lof: { ...lof, coreShare: undefined } }) },
  ...Object.fromEntries(
    ['X-shaped', 'bent', 'ring', 'diffuse', 'filamentary'].map((kind) => [
      `no painted ${kind}`,
      withoutKind(kind),
    ]),
  ),
};

interface Trial {
  readonly training: readonly TrainingImage[];
  readonly normal: readonly SkyImage[];
  readonly odd: Record<string, readonly SkyImage[]>;
}

const rowsOf = (matrix: Matrix): Float32Array[] =>
  Array.from({ length: matrix.rows }, (_, row) => rowOf(matrix, row));

/** The variant's score for a descriptor of the whole recipe. */
function scorerFor(
  model: Model,
  stream: readonly Float32Array[],
  { recipe, drops, kinds }: Variant,
): (descriptor: Float32Array) => number {
  const masked = (descriptor: Float32Array): Float32Array =>
    descriptor.map((value, column) => (drops?.(column, model) ? 0 : value));
  const all = (matrix: Matrix): Matrix => stack(rowsOf(matrix).map(masked));
  const { ordinary, decoys, anomalies } = model.examples;
  const kept = Object.entries(anomalies).filter(([kind]) => kinds?.(kind) ?? true);
  const examples = {
    ordinary: all(ordinary),
    decoys: all(decoys),
    anomalies: Object.fromEntries(kept.map(([kind, set]) => [kind, all(set)])),
  };
  const samples = stream.map((descriptor) => ({
    id: '',
    ra: null,
    dec: null,
    descriptor: masked(descriptor),
  }));
  const changed = { ...model, examples, recipe: { ...model.recipe, ...recipe?.(model.recipe) } };
  const detector = new Detector(
    refreshModel(changed, samples, { alertRate: 0.01, seed: 1, maxReferences: 10_000 }).candidate!,
  );
  return (descriptor) => detector.judge(masked(descriptor)).score;
}

/** AUCs by variant, and then by column of the table. */
function run(
  { training, normal, odd }: Trial,
  seed: number,
  withOwnKind: boolean,
): Record<string, Record<string, number>> {
  const model = trainModel(new Map([['stream', training]]), { recipe: DEFAULT_RECIPE, seed });
  const detector = new Detector({ ...model, recipe: { ...model.recipe, rechecksTop: false } });
  const describe = (images: readonly SkyImage[]): Float32Array[] =>
    images
      .map((image) => detector.assess(image))
      .flatMap((one) => ('descriptor' in one ? [one.descriptor] : []));
  const stream = describe(training.map(({ image }) => image));
  const normals = describe(normal);
  const sets = Object.entries(odd).map(([name, images]) => [name, describe(images)] as const);
  return Object.fromEntries(
    Object.entries(VARIANTS).map(([name, variant]) => {
      const score = scorerFor(model, stream, variant);
      const left = Object.entries(model.examples.anomalies).filter(
        ([kind]) => withOwnKind && variant.kinds?.(kind) === false,
      );
      const all = [...sets, ...left.map(([, set]) => ['the kind left out', rowsOf(set)] as const)];
      const scores = normals.map(score);
      return [
        name,
        Object.fromEntries(
          all.map(([column, set]) => [
            column,
            rocAuc({ normal: scores, anomalous: set.map(score) }),
          ]),
        ),
      ];
    }),
  );
}

const simulated = (shapes: Shape[], count: number): SkyImage[] =>
  shapes.flatMap((shape) =>
    Array.from({ length: count }, (_, i) => simulateSource({ shape, seed: 700_000 + i })),
  );

async function firstTrial(set: string, odd: Trial['odd'] = {}): Promise<Trial> {
  const [train, valid] = await Promise.all(
    ['train', 'valid'].map((split) => readClasses(join(dataFolder(), set, split))),
  );
  return {
    training: [...train.values()].flat(),
    normal: imagesOf(valid, 'FRI', 'FRII'),
    odd: { [`${set}: Bent`]: imagesOf(valid, 'Bent'), ...odd },
  };
}

/** Trained on a quarter of `train`, and measured on the rest. */
async function meerkatTrial(): Promise<Trial> {
  const ratings = await readRatings(dataFolder());
  const all = await readFolder(join(dataFolder(), 'mgcls', 'train'));
  const rest = all.filter((_, index) => index % 4 > 0);
  const isOdd = ({ id }: TrainingImage): boolean => ratings.get(id)! >= 4;
  const normal = rest
    .filter((one, index) => !isOdd(one) && index % 3 === 0)
    .map(({ image }) => image);
  return {
    training: all.filter((_, index) => index % 4 === 0),
    normal,
    odd: { 'MeerKAT: rated 4+': rest.filter(isOdd).map(({ image }) => image) },
  };
}

const shapes = {
  'simulated X': simulated(['x-shaped'], 100),
  'new shapes': simulated(['spiral', 'zigzag', 'three-armed', 'ribbed', 'rosette'], 20),
};
const trials = [
  await meerkatTrial(),
  await firstTrial('first-png'),
  await firstTrial('first-fits', shapes),
];
const runs = trials.flatMap((trial) =>
  SEEDS.map((seed) => run(trial, seed, trial === trials.at(-1))),
);
const columns = [...new Set(runs.flatMap((one) => Object.values(one).flatMap(Object.keys)))];
printHeader(['AUC', ...columns]);
for (const name of Object.keys(VARIANTS)) {
  const cells = columns.map((column) => runs.flatMap((one) => one[name][column] ?? []));
  printRow([name, ...cells.map((values) => (values.length > 0 ? mean(values).toFixed(3) : ''))]);
}
