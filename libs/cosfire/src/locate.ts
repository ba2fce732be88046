import type { Raster } from '#imaging';
import type { CosfireSettings, FilterTuple } from './bank.js';
import { blur } from './blur-raster.js';
import { type PlacedTuple, posesOf } from './poses.js';
import { preciseDog } from './precise-dog.js';

/** Where a filter responds most: its centre, and its tuples as they are turned there. */
export interface Placement {
  readonly x: number;
  readonly y: number;
  readonly tuples: readonly PlacedTuple[];
  readonly response: number;
}

/** Tries every pixel and pose, so it suits a few filters. Undefined if the filter responds nowhere. */
export function locateFilter(
  cleaned: Raster,
  filter: readonly FilterTuple[],
  settings: CosfireSettings,
): Placement | undefined {
  const { width, height } = cleaned;
  const dog = preciseDog(cleaned, settings);
  const logMaps = filter.map(([rho, , , polarity]) =>
    blur(dog[polarity], settings.blurBase + settings.blurSlope * rho).pixels.map(Math.log),
  );
  let best: Placement | undefined;
  for (const tuples of posesOf(filter, settings)) {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        let sum = 0;
        for (let i = 0; i < tuples.length && sum > -Infinity; i++) {
          const [column, row] = [x + tuples[i].dx, y + tuples[i].dy];
          const isInside = column >= 0 && row >= 0 && column < width && row < height;
          sum += isInside ? logMaps[i][row * width + column] : -Infinity;
        }
        const response = Math.exp(sum / tuples.length);
        if (response > (best?.response ?? 0)) best = { x, y, tuples, response };
      }
    }
  }
  return best;
}
