import type { SkyPosition } from '../raster.js';
import { contains, wholeOf } from '../region.js';
import { separationDegrees } from '../sky/angles.js';
import { SkyBox } from '../sky/sky-box.js';
import { pixelToSky, skyToPixel, type Wcs } from '../sky/wcs.js';
import { scanCatalogue, type ScanReport } from './scan-catalogue.js';
import type { CatalogueOptions, CatalogueSource } from './source.js';
import { SourceStore } from './source-store.js';

export type { CatalogueSource };

const GRID_STEPS = 32;

/** The part of the sky that an image shows. */
export interface Footprint {
  readonly wcs: Wcs;
  readonly width: number;
  readonly height: number;
}

export interface Catalogue extends ScanReport {
  /** The number of rows that have a position. */
  readonly length: number;
  /** Every row at once. A survey's catalogue may not fit in memory: prefer `rowsIn`. */
  readonly sources: CatalogueSource[];
  /** The rows that fall on an image, in the catalogue's order. */
  rowsIn(image: Footprint): CatalogueSource[];
  /** Says where the catalogue lies and where the image does. */
  explainMiss(image: Footprint): string;
  /** Frees the temporary file of a long catalogue. */
  close(): void;
}

/** Reads a catalogue of any length and format once, to be laid over any number of images. */
export async function readCatalogue(
  path: string,
  options: CatalogueOptions = {},
): Promise<Catalogue> {
  const [store, box] = [new SourceStore(), new SkyBox()];
  const report = await scanCatalogue(path, options, (source) => {
    store.add(source);
    box.add(source);
  }).catch((error: unknown) => {
    store.close();
    throw error;
  });
  return {
    ...report,
    length: store.length,
    get sources() {
      return store.filter(() => true);
    },
    rowsIn: (image) => store.filter(isOn(image)),
    explainMiss: (image) =>
      `the catalogue lies at ${box.toString()}, and the image ${placeOf(image)}`,
    close: () => store.close(),
  };
}

function isOn(image: Footprint): (ra: number, dec: number) => boolean {
  const [whole, [south, north]] = [wholeOf(image), decBounds(image)];
  return (ra, dec) => {
    const pixel = dec >= south && dec <= north && skyToPixel(image.wcs, { ra, dec });
    return pixel ? contains(whole, pixel) : false;
  };
}

/** Declinations that surely enclose the image. They spare most rows of a survey the projection. */
function decBounds(image: Footprint): [south: number, north: number] {
  const grid = gridOver(image);
  if (grid.length < (GRID_STEPS + 1) ** 2) return [-90, 90];
  const middle = grid[(grid.length - 1) / 2];
  const reach = 1.1 * Math.max(...grid.map((position) => separationDegrees(middle, position)));
  return [middle.dec - reach, middle.dec + reach];
}

function placeOf(image: Footprint): string {
  const [grid, box] = [gridOver(image), new SkyBox()];
  for (const position of grid) box.add(position);
  return grid.length === 0 ? 'off the sky' : `at ${box.toString()}`;
}

/** Positions all over an image, out to its edges, but for those that are off the sky. */
function gridOver({ wcs, width, height }: Footprint): SkyPosition[] {
  const shares = Array.from({ length: GRID_STEPS + 1 }, (_, step) => step / GRID_STEPS);
  return shares.flatMap((y) =>
    shares.flatMap((x) => pixelToSky(wcs, [x * width - 0.5, y * height - 0.5]) ?? []),
  );
}
