import { basename } from 'node:path';
import { type Catalogue, formatDec, formatRa, ImageFile, type Target } from '#imaging';
import { Progress } from '../output/progress.js';
import { note } from '../output/text.js';
import { idOf, type Input, problemWith } from './input.js';
import type { InputOptions } from './options.js';

const MAX_LISTED_COMPONENTS = 50;

/** The sources of one field, each as a small FITS file. */
export async function* cutField(
  file: string,
  options: InputOptions,
  catalogue: Catalogue | undefined,
): AsyncGenerator<Input> {
  const field = await ImageFile.open(file, options);
  try {
    const { targets, account } = await chooseTargets(field, options, catalogue);
    note(`${file}: ${account}`);
    for (const target of targets) yield cutOne(field, file, target, options);
  } finally {
    field.close();
  }
}

async function chooseTargets(
  field: ImageFile,
  { findSources }: InputOptions,
  catalogue: Catalogue | undefined,
): Promise<{ targets: Target[]; account: string }> {
  const progress = new Progress('finding sources');
  const onProgress = (done: number, total: number): void => progress.update(done, total);
  if (!catalogue) {
    const targets = await field.findSources(onProgress);
    return { targets, account: `sources found: ${targets.length}` };
  }
  const inside = field.locate(catalogue.sources);
  const outside = catalogue.sources.length - inside.length;
  const account = `catalogue rows: ${inside.length} inside the image, ${outside} outside`;
  if (!findSources) return { targets: inside, account };
  const targets = await field.merge(inside, onProgress);
  return { targets, account: `${account}; sources after merging: ${targets.length}` };
}

/** A damaged tile of a compressed field costs only the sources that lie on it. */
function cutOne(
  field: ImageFile,
  file: string,
  target: Target,
  { cutoutSize }: InputOptions,
): Input {
  const id = target.rows[0]?.name ?? nameByPlace(file, target);
  try {
    const { ra = null, dec = null } = target.position ?? {};
    const image = field.cutOut(target, cutoutSize);
    return { id, file, ra, dec, observedAt: null, image, metadata: metadataOf(file, target) };
  } catch (error) {
    return { ...problemWith(file, error), id };
  }
}

function nameByPlace(file: string, { position, pixel }: Target): string {
  if (position) return `J${formatRa(position.ra)}${formatDec(position.dec)}`.replaceAll(':', '');
  return `${idOf(file)}_x${Math.round(pixel[0])}_y${Math.round(pixel[1])}`;
}

function metadataOf(file: string, { rows }: Target): Record<string, string> {
  const names = rows.flatMap(({ name }) => name ?? []).slice(0, MAX_LISTED_COMPONENTS);
  return { field: basename(file), ...(names.length > 1 && { components: names.join(', ') }) };
}
