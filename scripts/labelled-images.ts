import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { DEFAULT_RECIPE, type Model, type TrainingImage, trainModel } from '#detector';
import { readImage, type SkyImage } from '#imaging';

export type Classes = Map<string, TrainingImage[]>;

/** MeerKAT's sources span more beams than FIRST's. Any more of them would leave FIRST no alerts. */
const SHIPPED_MEERKAT_STEP = 28;

/** Every `step`-th image of a folder, named by the file and what is put before it. */
export async function readFolder(folder: string, prefix = '', step = 1): Promise<TrainingImage[]> {
  const images: TrainingImage[] = [];
  for (const file of (await readdir(folder)).sort().filter((_, index) => index % step === 0)) {
    const image = await readImage(await readFile(join(folder, file)));
    images.push({ id: prefix + file.replace(/\.(png|fits(\.gz)?)$/, ''), image });
  }
  return images;
}

/** Reads one split of a labelled set: a folder per class, in which files are named `<ra><dec>.<ext>`. */
export async function readClasses(folder: string): Promise<Classes> {
  const classes: Classes = new Map();
  for (const label of (await readdir(folder)).sort())
    classes.set(label, await readFolder(join(folder, label), `${label}/`));
  return classes;
}

export const imagesOf = (classes: Classes, ...labels: string[]): SkyImage[] =>
  labels.flatMap((label) => classes.get(label) ?? []).map(({ image }) => image);

/** A model from the training splits of both telescopes, as one stream with no labels. */
export async function trainShipped(data: string, seed: number): Promise<Model> {
  const first = await Promise.all(
    ['first-fits', 'first-png'].map((set) => readClasses(join(data, set, 'train'))),
  );
  const meerkat = await readFolder(join(data, 'mgcls', 'train'), 'MGCLS/', SHIPPED_MEERKAT_STEP);
  const stream = [...first.flatMap((classes) => [...classes.values()].flat()), ...meerkat];
  return trainModel(new Map([['stream', stream]]), { recipe: DEFAULT_RECIPE, seed });
}

/** The folder that holds the data sets, from the command line. */
export function dataFolder(): string {
  const folder = process.argv.at(2);
  if (!folder) throw new Error('Give the folder that holds first-fits, first-png and mgcls');
  return folder;
}

/** The ratings of the MeerKAT sources that have one, by id. */
export async function readRatings(data: string): Promise<Map<string, number>> {
  const rows = parse<Record<string, string>>(await readFile(join(data, 'mgcls', 'ratings.csv')), {
    columns: true,
  });
  return new Map(
    rows
      .filter(({ rating }) => rating)
      .map(({ file, rating }) => [basename(file, '.fits.gz'), Number(rating)]),
  );
}
