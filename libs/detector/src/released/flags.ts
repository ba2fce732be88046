import type { Raster } from '#imaging';

/** Emission under this share of the peak may touch an edge: sidelobes run across whole frames. */
const EDGE_BRIGHTNESS = 0.02;
const MIN_EDGE_PIXELS = 3;
const CENTRE_HALF_WIDTH_PX = 7;

/** Whether the source runs off the frame or into a blank region, so that its outline is not its own. */
export function touchesEdge(cleaned: Raster, framed: Raster): boolean {
  const { width, pixels } = cleaned;
  let touching = 0;
  for (let at = 0; at < pixels.length; at++) {
    if (pixels[at] > EDGE_BRIGHTNESS && isOnEdge(framed, at % width, Math.floor(at / width))) {
      touching++;
    }
  }
  return touching >= MIN_EDGE_PIXELS;
}

/** Two blanks in a line, as a single one is a stray. */
function isOnEdge(framed: Raster, x: number, y: number): boolean {
  const isCut = (dx: number, dy: number): boolean =>
    isBlank(framed, x + dx, y + dy) && isBlank(framed, x + 2 * dx, y + 2 * dy);
  return isCut(1, 0) || isCut(-1, 0) || isCut(0, 1) || isCut(0, -1);
}

function isBlank({ width, height, pixels }: Raster, x: number, y: number): boolean {
  return x < 0 || y < 0 || x >= width || y >= height || !Number.isFinite(pixels[y * width + x]);
}

/** Whether most of the frame is blank, or most of its very centre. Padding does not count. */
export function isMostlyBlank(image: Raster, framePx: number): boolean {
  return [framePx >> 1, CENTRE_HALF_WIDTH_PX].some((half) => blankShare(image, half) > 0.5);
}

function blankShare({ width, height, pixels }: Raster, halfWidthPx: number): number {
  const [[left, right], [top, bottom]] = [width, height].map((length) => [
    Math.max((length >> 1) - halfWidthPx, 0),
    Math.min((length >> 1) + halfWidthPx + 1, length),
  ]);
  let blanks = 0;
  for (let row = top; row < bottom; row++) {
    const end = row * width + right;
    for (let at = row * width + left; at < end; at++) if (!Number.isFinite(pixels[at])) blanks++;
  }
  return blanks / ((right - left) * (bottom - top));
}
