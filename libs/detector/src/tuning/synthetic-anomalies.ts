import type { Raster } from '#imaging';
import type { Random } from '../random.js';

const PAIRS_PER_KIND = 10;

function quarterTurn({ width: sizePx, pixels }: Raster): Raster {
  const turned = pixels.map((_, index) => {
    const [row, column] = [Math.floor(index / sizePx), index % sizePx];
    return pixels[column * sizePx + (sizePx - 1 - row)];
  });
  return { width: sizePx, height: sizePx, pixels: turned };
}

/** The first with the second laid over it by pixel maximum, turned by 90°, 180° and 270°. */
function overlays(first: Raster, second: Raster): Raster[] {
  if ([first.height, second.width, second.height].some((sizePx) => sizePx !== first.width)) {
    throw new RangeError('Synthetic anomalies are made from square cutouts of one size');
  }
  let turned = second;
  return Array.from({ length: 3 }, () => {
    turned = quarterTurn(turned);
    const pixels = turned.pixels.map((value, index) => Math.max(value, first.pixels[index]));
    return { ...turned, pixels };
  });
}

/**
 * The paper's stand-ins for real anomalies, made from cleaned training cutouts: ten pairs within each
 * class and ten across each two classes, three overlays a pair, which is 90 for two classes.
 * No cutout is used twice, so small classes give fewer.
 */
export function syntheticAnomalies(
  classes: readonly (readonly Raster[])[],
  random: Random,
): Raster[] {
  const pools = classes.map((cutouts) => random.shuffled(cutouts));
  const kinds = pools.flatMap((pool, index) => pools.slice(index).map((other) => [pool, other]));
  const anomalies: Raster[] = [];
  for (let round = 0; round < PAIRS_PER_KIND; round++) {
    for (const kind of kinds) {
      const [first, second] = kind.map((pool) => pool.pop());
      if (first && second) anomalies.push(...overlays(first, second));
    }
  }
  return anomalies;
}
