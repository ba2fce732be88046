import type { CatalogueSource } from '../catalogue/read-catalogue.js';
import { ImageError } from '../image-error.js';
import type { SkyPosition } from '../raster.js';
import { contains, wholeOf } from '../region.js';
import type { Point } from '../sky/projections.js';
import { pixelToSky, skyToPixel } from '../sky/wcs.js';
import type { StoredImage } from '../stored-image.js';
import { type Component, findComponents, type OnProgress } from './components.js';
import { type Group, groupComponents, WIDEST_SOURCE_BEAMS } from './group-components.js';
import { distancePx, PointGrid } from './point-grid.js';
import { beamWidthPx } from './sampling.js';

/** A place in a field to cut out. */
export interface Target {
  readonly pixel: Point;
  /** Undefined in a field with no coordinates. */
  readonly position?: SkyPosition;
  /** The catalogue rows that it stands for. */
  readonly rows: CatalogueSource[];
}

/** The rows that fall inside the field, in the catalogue's order. */
export function locateRows(image: StoredImage, rows: CatalogueSource[]): Target[] {
  const { wcs, wcsProblem } = image;
  if (!wcs) throw new ImageError('unsupported', `a catalogue needs coordinates, but ${wcsProblem}`);
  const targets: Target[] = [];
  for (const row of rows) {
    const pixel = skyToPixel(wcs, row);
    if (pixel && contains(wholeOf(image), pixel))
      targets.push({ pixel, position: row, rows: [row] });
  }
  return targets;
}

async function findGroups(image: StoredImage, onProgress?: OnProgress): Promise<Group[]> {
  return groupComponents(await findComponents(image, onProgress), beamWidthPx(image));
}

const targetAt = ({ wcs }: StoredImage, pixel: Point, rows: CatalogueSource[]): Target => ({
  pixel,
  position: wcs && pixelToSky(wcs, pixel),
  rows,
});

export async function findSources(image: StoredImage, onProgress?: OnProgress): Promise<Target[]> {
  const groups = await findGroups(image, onProgress);
  return groups.map(({ centre }) => targetAt(image, centre, []));
}

/** Targets that lie on one galaxy become a single target at its centre. */
export async function mergeTargets(
  image: StoredImage,
  targets: Target[],
  onProgress?: OnProgress,
): Promise<Target[]> {
  const beamPx = beamWidthPx(image);
  const grid = new PointGrid<{ member: Component; group: Group }>(WIDEST_SOURCE_BEAMS * beamPx);
  for (const group of await findGroups(image, onProgress)) {
    for (const member of group.members) grid.add(member.centre, { member, group });
  }
  const merged = new Map<Group | Target, Target>();
  for (const target of targets) {
    const gapPx = ({ centre, reach }: Component): number =>
      distancePx(centre, target.pixel) - reach;
    const [nearest] = grid
      .near(target.pixel)
      .filter(({ member }) => gapPx(member) <= beamPx / 2)
      .sort((a, b) => gapPx(a.member) - gapPx(b.member));
    const earlier = nearest && merged.get(nearest.group);
    if (!earlier) merged.set(nearest?.group ?? target, target);
    else
      merged.set(
        nearest.group,
        targetAt(image, nearest.group.centre, [...earlier.rows, ...target.rows]),
      );
  }
  return [...merged.values()];
}
