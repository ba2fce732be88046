import type { Cards } from '../fits/header.js';
import { ImageError } from '../image-error.js';
import { checkImageSize } from '../limits.js';
import type { PixelPosition, Raster, SkyImage } from '../raster.js';
import {
  contains,
  copyOverlap,
  encloses,
  overlap,
  type Region,
  wholeOf,
  widen,
} from '../region.js';
import { isWideField, readRaster, type Scale, scaleOf, type StoredImage } from '../stored-image.js';
import { inheritedCards, shiftedCards } from './cutout-cards.js';
import { type Point, PointGrid } from './point-grid.js';
import { fittedSizePx, fixedFramePx, type Sampling } from './sampling.js';
import { BLOCK_PX } from './survey.js';
import type { Target } from './targets.js';

/**
 * The side of a cutout: in pixels, fitted to the source, the fixed frame that the recipes of 0.1.0
 * take in, or the larger of those two, which serves a model that is not known.
 */
export type CutoutSize = number | 'fitted' | 'fixed' | 'either';

export interface CutterOptions {
  /** Leaves out the header cards, which only a cutout that is stored or sent needs. */
  readonly isBare?: boolean;
}

/** After this many cutouts in a row from one block, reading it whole is quicker than row by row. */
const RUN_TO_READ_BLOCK = 3;
const BLOCK_MARGIN_BEAMS = 25;
const GRID_CELL_BEAMS = 40;

/** Cuts one target after another out of a field. Each cutout lists the earlier ones that it holds. */
export class Cutter {
  private readonly cards: Cards | undefined;
  /** The scale of the whole field, unless it varies. */
  private readonly evenScale: Scale | undefined;
  private readonly earlier: PointGrid<Point>;
  private run = { left: NaN, top: NaN, length: 0 };
  private held: { region: Region; raster: Raster } | undefined;

  constructor(
    private readonly image: StoredImage,
    private readonly sampling: Sampling,
    private readonly size: CutoutSize,
    { isBare = false }: CutterOptions = {},
  ) {
    this.cards = isBare ? undefined : inheritedCards({ ...image, beam: sampling.beam });
    this.evenScale = isWideField(image) ? undefined : scaleOf(image, sampling.beam, [0, 0]);
    this.earlier = new PointGrid(GRID_CELL_BEAMS * sampling.beamPx);
  }

  /** With the target on pixel ⌊size / 2⌋, and blanks past the field's edge. */
  cut(target: Target): SkyImage {
    const place = { x: target.pixel[0], y: target.pixel[1] };
    const sizePx = this.sizePx(target);
    checkImageSize(sizePx, sizePx);
    const left = Math.round(place.x) - (sizePx >> 1);
    const top = Math.round(place.y) - (sizePx >> 1);
    const region = { left, top, width: sizePx, height: sizePx };
    const { pixels } = this.read(region, place);
    const earlierTargets = this.earlier
      .near(place, sizePx / 2 + 1)
      .filter((other) => contains(region, [other.x, other.y]))
      .map((other): PixelPosition => [other.x - left, other.y - top]);
    this.earlier.add(place);
    const scale =
      this.evenScale ??
      scaleOf(this.image, this.sampling.beam, [left + (sizePx - 1) / 2, top + (sizePx - 1) / 2]);
    return {
      width: sizePx,
      height: sizePx,
      pixels,
      pixelArcsec: scale.pixelArcsec,
      beamArcsec: scale.beamArcsec,
      beamFrom: scale.beamFrom,
      beamShape: scale.beamShape,
      unitJyPerBeam: scale.unitJyPerBeam,
      noise: target.noise,
      target: [place.x - left, place.y - top],
      earlierTargets,
      cards: this.cards && shiftedCards(this.cards, region),
    };
  }

  private sizePx(target: Target): number {
    const { image, sampling, size } = this;
    if (typeof size === 'number') return size;
    return Math.max(
      size === 'fixed' ? 0 : fittedSizePx(image, sampling, target),
      size === 'fitted' ? 0 : fixedFramePx(image, sampling),
    );
  }

  private read(region: Region, { x, y }: Point): Raster {
    const left = Math.floor(Math.round(x) / BLOCK_PX) * BLOCK_PX;
    const top = Math.floor(Math.round(y) / BLOCK_PX) * BLOCK_PX;
    if (left !== this.run.left || top !== this.run.top) this.run = { left, top, length: 0 };
    if (++this.run.length === RUN_TO_READ_BLOCK) this.hold(left, top);

    const { held } = this;
    if (!held || !encloses(held.region, region)) return readRaster(this.image, region);
    const { width, height } = region;
    const pixels = new Float32Array(width * height);
    copyOverlap(held.raster.pixels, held.region, pixels, region);
    return { width, height, pixels };
  }

  private hold(left: number, top: number): void {
    const marginPx = Math.ceil(BLOCK_MARGIN_BEAMS * this.sampling.beamPx) + 1;
    const padded = widen({ left, top, width: BLOCK_PX, height: BLOCK_PX }, marginPx);
    const region = overlap(padded, wholeOf(this.image));
    const space = this.held?.raster.pixels.buffer;
    this.held = undefined;
    try {
      this.held = { region, raster: readRaster(this.image, region, space) };
    } catch (error) {
      // A damaged tile costs only the cutouts that lie on it.
      if (!(error instanceof ImageError)) throw error;
    }
  }
}
