import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { TrainingImage } from '#detector';
import { readImage, type SkyImage } from '#imaging';

export type Classes = Map<string, TrainingImage[]>;

/** Reads one split of a labelled set: a folder per class, in which files are named `<ra><dec>.<ext>`. */
export async function readClasses(folder: string): Promise<Classes> {
  const classes: Classes = new Map();
  for (const label of (await readdir(folder)).sort()) {
    const images: TrainingImage[] = [];
    for (const file of (await readdir(join(folder, label))).sort()) {
      const image = await readImage(await readFile(join(folder, label, file)));
      images.push({ id: `${label}/${file.replace(/\.(png|fits(\.gz)?)$/, '')}`, image });
    }
    classes.set(label, images);
  }
  return classes;
}

export const imagesOf = (classes: Classes, ...labels: string[]): SkyImage[] =>
  labels.flatMap((label) => classes.get(label) ?? []).map(({ image }) => image);

/** The folder that holds first-fits and first-png, from the command line. */
export function dataFolder(): string {
  const folder = process.argv.at(2);
  if (!folder) throw new Error('Give the folder that holds first-fits and first-png');
  return folder;
}
