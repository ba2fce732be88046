import { basename } from 'node:path';
import {
  type Catalogue,
  type CutoutSize,
  type Cutter,
  type CutterOptions,
  ImageFile,
  nameByPosition,
  type SearchOptions,
  type Target,
} from '#imaging';
import { Progress } from '../output/progress.js';
import { note } from '../output/text.js';
import { idOf, type Input, problemWith } from './input.js';
import type { InputOptions } from './options.js';

const MAX_LISTED_COMPONENTS = 50;

/** The user's options, and what a command that scores for itself can add. */
export interface CutOptions extends InputOptions, CutterOptions, Pick<SearchOptions, 'threads'> {
  /** What the model needs. By default the cutouts suit any model. */
  usualSize?: CutoutSize;
}

/** The sources of one field. */
export async function* cutField(
  file: string,
  options: CutOptions,
  catalogue: Catalogue | undefined,
): AsyncGenerator<Input> {
  const { hdu, plane, beam, cutoutSize, usualSize = 'either' } = options;
  const field = await ImageFile.open(file, { hdu, plane, beamArcsec: beam });
  try {
    const { targets, account } = await chooseTargets(field, options, catalogue);
    note(`${file}: ${account}`);
    const cutter = field.cutter(cutoutSize ?? usualSize, options);
    for (const target of targets) yield cutOne(cutter, file, target);
  } finally {
    field.close();
  }
}

async function chooseTargets(
  field: ImageFile,
  { findSources, threads }: CutOptions,
  catalogue: Catalogue | undefined,
): Promise<{ targets: Target[]; account: string }> {
  const progress = new Progress('finding sources');
  const search: SearchOptions = { threads, onProgress: (done, all) => progress.update(done, all) };
  if (!catalogue) {
    const targets = await field.findSources(search);
    return { targets, account: `sources found: ${targets.length}` };
  }
  const inside = field.locate(catalogue.rowsIn(field.footprint()));
  const outside = catalogue.length - inside.length;
  const account = `catalogue rows: ${inside.length} inside the image, ${outside} outside`;
  if (inside.length === 0) {
    return { targets: [], account: `${account}; ${catalogue.explainMiss(field.footprint())}` };
  }
  if (!findSources) return { targets: await field.measure(inside, search), account };
  const targets = await field.merge(inside, search);
  return { targets, account: `${account}; sources after merging: ${targets.length}` };
}

/** A damaged tile of a compressed field costs only the sources that lie on it. */
function cutOne(cutter: Cutter, file: string, target: Target): Input {
  const id = target.rows[0]?.name ?? nameByPlace(file, target);
  try {
    const { ra = null, dec = null } = target.position ?? {};
    const pixels = cutter.cut(target);
    return { id, file, ra, dec, observedAt: null, pixels, metadata: metadataOf(file, target) };
  } catch (error) {
    return { ...problemWith(file, error), id };
  }
}

function nameByPlace(file: string, { position, pixel }: Target): string {
  if (position) return nameByPosition(position);
  return `${idOf(file)}_x${Math.round(pixel[0])}_y${Math.round(pixel[1])}`;
}

function metadataOf(file: string, { rows }: Target): Record<string, string> {
  const names = rows.flatMap(({ name }) => name ?? []).slice(0, MAX_LISTED_COMPONENTS);
  const components = names.length > 1 ? { components: names.join(', ') } : undefined;
  return { ...rows[0]?.columns, field: basename(file), ...components };
}
