import type { SkyPosition } from '../raster.js';
import { SkyBox } from '../sky/sky-box.js';
import { pixelToSky, skyToPixel, type Wcs } from '../sky/wcs.js';
import {
  type CatalogueOptions,
  type CatalogueSource,
  scanCatalogue,
  type ScanReport,
} from './scan-catalogue.js';

export type { CatalogueSource };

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
  close(): void;
}

export async function readCatalogue(
  path: string,
  options: CatalogueOptions = {},
): Promise<Catalogue> {
  const sources: CatalogueSource[] = [];
  const box = new SkyBox();
  const report = await scanCatalogue(path, options, (source) => {
    sources.push(source);
    box.add(source);
  });
  return {
    ...report,
    length: sources.length,
    sources,
    rowsIn: (image) => sources.filter((source) => isOn(image, source)),
    explainMiss: (image) =>
      `the catalogue lies at ${box.toString()}, and the image at ${boxOf(image).toString()}`,
    close() {},
  };
}

function isOn({ wcs, width, height }: Footprint, position: SkyPosition): boolean {
  const [column, row] = skyToPixel(wcs, position) ?? [NaN, NaN];
  return column >= -0.5 && column < width - 0.5 && row >= -0.5 && row < height - 0.5;
}

const BOX_STEPS = 32;

function boxOf({ wcs, width, height }: Footprint): SkyBox {
  const box = new SkyBox();
  for (let i = 0; i <= BOX_STEPS; i++) {
    for (let j = 0; j <= BOX_STEPS; j++) {
      const position = pixelToSky(wcs, [
        (i / BOX_STEPS) * width - 0.5,
        (j / BOX_STEPS) * height - 0.5,
      ]);
      if (position) box.add(position);
    }
  }
  return box;
}
