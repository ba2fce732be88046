import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { type Catalogue, ImageFile, MAX_IMAGE_BYTES, readCatalogue, tooManyBytes } from '#imaging';
import { note } from '../output/text.js';
import { cutField } from './cut-field.js';
import {
  causeOf,
  idOf,
  type Input,
  type InputCutout,
  type InputProblem,
  problemWith,
} from './input.js';
import { cutsFields, type InputOptions } from './options.js';

/** The cutouts of each file in turn. A bad file gives a problem, and the rest go on. */
export async function* readInputs(files: string[], options: InputOptions): AsyncGenerator<Input> {
  const catalogue = await loadCatalogue(options);
  try {
    yield* badRowsOf(catalogue, options);
    for (const file of files) yield* readFile(file, options, catalogue);
  } finally {
    catalogue?.close();
  }
}

export async function loadCatalogue(options: InputOptions): Promise<Catalogue | undefined> {
  const path = options.catalogue;
  if (path === undefined) return undefined;
  try {
    checkFile(path);
    // The column flags serve --known too.
    const mayLackColumns = Boolean(options.known?.length);
    const catalogue = await readCatalogue(path, { ...options, mayLackColumns });
    for (const warning of catalogue.warnings) note(`${path}: ${warning}`);
    return catalogue;
  } catch (cause) {
    throw new Error(`${path}: ${causeOf(cause)}`, { cause });
  }
}

export function badRowsOf(catalogue: Catalogue | undefined, options: InputOptions): InputProblem[] {
  const file = options.catalogue ?? '';
  return catalogue?.badRows.map(({ name, problem }) => ({ id: name ?? null, file, problem })) ?? [];
}

export async function* readFile(
  file: string,
  options: InputOptions,
  catalogue: Catalogue | undefined,
): AsyncGenerator<Input> {
  try {
    const size = checkFile(file);
    if (cutsFields(options)) yield* cutField(file, options, catalogue);
    else yield toCutout(file, await readBytes(file, size, options));
  } catch (error) {
    yield problemWith(file, error);
  }
}

/** Gives the size. Opening a pipe or a device could block for ever. */
export function checkFile(file: string): number {
  const stats = statSync(file);
  if (stats.isFile()) return stats.size;
  accessSync(file, constants.R_OK);
  throw new Error(stats.isDirectory() ? 'this is a folder, not a file' : 'not a regular file');
}

async function readBytes(file: string, size: number, options: InputOptions): Promise<Buffer> {
  if (options.hdu === undefined && options.plane === undefined) {
    if (size > MAX_IMAGE_BYTES) throw tooManyBytes(size);
    // For a small file this costs a fraction of the trips to the thread pool that reading async takes.
    return readFileSync(file);
  }
  // A message has no field for the HDU or the plane, so the chosen image travels alone.
  return ImageFile.use(file, options, (image) => image.extract());
}

function toCutout(file: string, image: Buffer): InputCutout {
  return { id: idOf(file), file, ra: null, dec: null, observedAt: null, image, metadata: {} };
}
