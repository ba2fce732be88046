import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import type { TrainingImage } from '#detector';
import { type ImageHints, MAX_IMAGE_BYTES, readImage, type SkyImage, tooManyBytes } from '#imaging';
import { causeOf, idOf } from '../inputs/input.js';
import { listFiles, statOf } from '../inputs/list-files.js';
import { checkFile } from '../inputs/read-inputs.js';
import { Progress } from '../output/progress.js';
import { note } from '../output/text.js';

export type ClassFiles = ReadonlyMap<string, readonly string[]>;

export interface LabelledImage extends TrainingImage {
  readonly file: string;
  readonly label: string;
}

/** The class of images that lie in no subfolder. */
const UNLABELLED = 'unlabelled';

/** Each subfolder is a class. Files come in order of name, so that a seed means the same anywhere. */
export function listClasses(folder: string): ClassFiles {
  if (!statOf(folder)?.isDirectory()) throw new Error(`There is no folder ${folder}`);
  const classes = new Map<string, string[]>();
  for (const file of listFiles([folder])) {
    const path = relative(folder, file).split(sep);
    const label = path.length > 1 ? path[0] : UNLABELLED;
    if (!classes.has(label)) classes.set(label, []);
    classes.get(label)?.push(file);
  }
  if (classes.has('train') && (classes.has('valid') || classes.has('test'))) {
    throw new Error(
      `${folder} holds a whole split. Name one part of it, such as its train or test`,
    );
  }
  return classes;
}

export function pickClasses(
  classes: ClassFiles,
  labels: readonly string[],
  { folder, flag }: { folder: string; flag?: string },
): ClassFiles {
  const filesOf = (label: string): readonly string[] => {
    const files = classes.get(label);
    if (files) return files;
    const known = `Its classes are ${[...classes.keys()].join(', ')}`;
    throw new Error(`${folder} has no images of ${label}. ${known}${flag ? `: see ${flag}` : ''}`);
  };
  return new Map(labels.map((label) => [label, filesOf(label)]));
}

export async function readImageFile(file: string, hints?: ImageHints): Promise<SkyImage> {
  const size = checkFile(file);
  if (size > MAX_IMAGE_BYTES) throw tooManyBytes(size);
  return readImage(readFileSync(file), hints);
}

/** A bad file is named and left out. A class with no good file is an error. */
export async function* readImages(
  classes: ClassFiles,
  task: string,
  hints?: ImageHints,
): AsyncGenerator<LabelledImage> {
  const progress = new Progress(task, [...classes.values()].flat().length);
  for (const [label, files] of classes) {
    let readCount = 0;
    for (const file of files) {
      const image = await readImageFile(file, hints).catch((error: unknown) =>
        note(`Left out ${file}: ${causeOf(error)}`),
      );
      progress.advance();
      if (!image) continue;
      readCount++;
      yield { id: idOf(file), file, label, image };
    }
    if (readCount === 0) throw new Error(`None of the files of the class ${label} could be read`);
  }
  progress.end();
}

export async function readClasses(
  classes: ClassFiles,
  hints?: ImageHints,
): Promise<Map<string, TrainingImage[]>> {
  const images = new Map([...classes.keys()].map((label) => [label, [] as TrainingImage[]]));
  for await (const { id, image, label } of readImages(classes, 'Reading', hints)) {
    images.get(label)?.push({ id, image });
  }
  return images;
}

/** The images of all the classes together. */
export async function readAll(classes: ClassFiles): Promise<SkyImage[]> {
  return [...(await readClasses(classes)).values()].flat().map(({ image }) => image);
}

export const describeClasses = (classes: ReadonlyMap<string, readonly unknown[]>): string =>
  [...classes].map(([label, { length }]) => `${length} ${label}`).join(', ');
