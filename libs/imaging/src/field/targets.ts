import type { CatalogueSource, Footprint } from '../catalogue/read-catalogue.js';
import type { PixelPosition, SkyPosition } from '../raster.js';
import { contains, wholeOf } from '../region.js';
import { pixelToSky, skyToPixel } from '../sky/wcs.js';
import type { StoredImage } from '../stored-image.js';
import type { Component } from './components.js';
import {
  gapToPx,
  gridOf,
  type Group,
  groupComponents,
  isResolved,
  withoutSidelobes,
} from './group-components.js';
import { distancePx, type Point, type PointGrid } from './point-grid.js';
import { BLOCK_PX, type Survey } from './survey.js';

/** A resolved island this near may be a lobe of the source, so the cutout holds it whole. */
const LOBE_BEAMS = { ofLonePoint: 8, ofOthers: 22 };

/** A place in a field to cut out. */
export interface Target {
  readonly pixel: PixelPosition;
  /** Undefined in a field with no coordinates. */
  readonly position?: SkyPosition;
  /** The catalogue rows that it stands for. */
  readonly rows: CatalogueSource[];
  /** How far its emission may reach along either axis, if the field was searched there. */
  readonly extentPx?: number;
  readonly noise?: number;
}

/** The rows that fall inside the field, in the catalogue's order. */
export function locateRows(field: Footprint, rows: CatalogueSource[]): Target[] {
  return rows.flatMap((row) => {
    const pixel = skyToPixel(field.wcs, row);
    return pixel && contains(wholeOf(field), pixel) ? { pixel, position: row, rows: [row] } : [];
  });
}

/** The galaxies that a survey of a field has found, and the targets that they make. */
export class Galaxies {
  private readonly groups: Group[];
  private readonly groupOf = new Map<Component, Group>();
  private readonly grid: PointGrid<Component>;

  constructor(
    private readonly image: StoredImage,
    private readonly survey: Survey,
  ) {
    const { beamPx, areaPx } = survey;
    const components = withoutSidelobes(survey.components, beamPx);
    this.groups = groupComponents(components, beamPx, areaPx);
    this.grid = gridOf(components, beamPx);
    for (const group of this.groups) {
      for (const member of group.members) this.groupOf.set(member, group);
    }
  }

  /** Block by block. Within one the largest come first, since a galaxy alerts under its first row. */
  targets(): Target[] {
    const blockOf = (px: number): number => Math.floor(Math.round(px) / BLOCK_PX);
    return this.groups
      .toSorted(
        (a, b) => blockOf(a.y) - blockOf(b.y) || blockOf(a.x) - blockOf(b.x) || b.area - a.area,
      )
      .map((group) => this.targetOf(group, []));
  }

  /** Adds the noise at a catalogue's row, and the extent of what it lies on. */
  measure(target: Target): Target {
    const place = { x: target.pixel[0], y: target.pixel[1] };
    const noise = this.survey.noiseAt.get(target.pixel);
    if (noise === undefined) return target;
    return { ...target, noise, extentPx: this.extentPx(place, this.under(place), 'ofOthers') };
  }

  /** Targets that lie on one galaxy become a single target at its centre. */
  merge(targets: Target[]): Target[] {
    const merged = new Map<Group | Target, Target>();
    for (const target of targets) {
      const group = this.under({ x: target.pixel[0], y: target.pixel[1] });
      const earlier = group && merged.get(group);
      if (earlier) merged.set(group, this.targetOf(group, [...earlier.rows, ...target.rows]));
      else merged.set(group ?? target, this.measure(target));
    }
    return [...merged.values()];
  }

  private targetOf(group: Group, rows: CatalogueSource[]): Target {
    const { members } = group;
    const { wcs } = this.image;
    const pixel = [group.x, group.y] as const;
    const isLonePoint = members.length === 1 && !isResolved(members[0], this.survey.beamPx);
    return {
      pixel,
      position: wcs && pixelToSky(wcs, pixel),
      rows,
      extentPx: this.extentPx(group, group, isLonePoint ? 'ofLonePoint' : 'ofOthers'),
      noise: members.reduce((a, b) => (b.area > a.area ? b : a)).noise,
    };
  }

  /** The galaxy of the smallest island that the place lies on. */
  private under(place: Point): Group | undefined {
    const slackPx = this.survey.beamPx / 2;
    const [island] = this.grid
      .near(place, slackPx)
      .filter((component) => gapToPx(component, place) <= slackPx)
      .sort((a, b) => a.area - b.area);
    return this.groupOf.get(island);
  }

  private extentPx(place: Point, own: Group | undefined, kind: keyof typeof LOBE_BEAMS): number {
    const { beamPx } = this.survey;
    const radiusPx = LOBE_BEAMS[kind] * beamPx;
    const islands = [...(own?.members ?? [])];
    // A row between two lobes lies on neither, and one of them may be far off.
    for (const island of this.grid.near(place, own ? radiusPx : 3 * radiusPx)) {
      const group = this.groupOf.get(island);
      if (!group || group === own) continue;
      const mayBeLobe = isResolved(island, beamPx) && gapToPx(island, place) < radiusPx;
      const isAround = !own && distancePx(group, place) < distancePx(group, island) / 2;
      if (isAround) islands.push(...group.members);
      else if (mayBeLobe) islands.push(island);
    }
    const farthest = ({ x, y, extent }: Component): number =>
      Math.max(Math.abs(x - place.x), Math.abs(y - place.y)) + extent;
    return islands.reduce((most, island) => Math.max(most, farthest(island)), 0);
  }
}
