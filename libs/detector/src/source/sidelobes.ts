import { findIslands, type PixelPosition, type Raster } from '#imaging';
import { mean } from '../statistics.js';
import { BEAM_PX } from './beam.js';
import { ellipseOf, emissionAt, valueAt } from './emission.js';
import { type Peak, peaksOf } from './peaks.js';

/** What cleaning leaves of a beam's sidelobes is seldom above 5% of the peak, and two may cross. */
export const HIGHEST_SIDELOBE = 0.1;
const MAX_PEAKS = 3;
/** Nearer than this to a peak lies the beam itself. */
const MAIN_LOBE_PX = 1.2 * BEAM_PX;
/** From the crest of a ridge, the sky is empty this many of its widths to either side. */
const PROBE_WIDTHS = 1.6;
/** A wider peak is a lobe, whose sidelobes smear out and cancel. */
const WIDEST_PEAK_PX = 2 * BEAM_PX;
const STAR_RADII_PX = [3, 4.5, 6, 7.5].map((beams) => beams * BEAM_PX);
const TURNS = Array.from({ length: 8 }, (_, turn) => (turn * Math.PI) / 8);

/**
 * A beam is the same after a half turn. So emission is a sidelobe if it is faint beside a peak, as
 * thin as that peak, and found again on that peak's far side. Wings and haloes are broad, and a tail
 * has no twin.
 */
export function withoutSidelobes(sky: Raster, level: number): Raster {
  const { width, height, pixels } = sky;
  const peaks = peaksOf(sky, level / HIGHEST_SIDELOBE / 2)
    .slice(0, MAX_PEAKS)
    .filter(({ value }, _, [brightest]) => value > HIGHEST_SIDELOBE * brightest.value);
  if (peaks.length === 0) return sky;

  const highest = HIGHEST_SIDELOBE * peaks[0].value;
  const probePx = PROBE_WIDTHS * Math.min(widthOf(sky, peaks[0]), WIDEST_PEAK_PX);
  const probes = TURNS.map((turn): PixelPosition => [
    Math.round(probePx * Math.cos(turn)),
    Math.round(probePx * Math.sin(turn)),
  ]);
  let cleared: Float32Array | undefined;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const value = pixels[y * width + x];
      if (!(value > level / 2 && value < highest)) continue;
      const twins = twinsOf(sky, x, y, peaks);
      if (!(twins > level / 3)) continue;
      const thin = value - Math.max(broadPart(sky, x, y, probes), 0);
      // Noise makes twins unequal.
      if (thin > value / 2)
        (cleared ??= pixels.slice())[y * width + x] -= Math.min(thin, 2 * twins);
    }
  }
  return cleared ? { width, height, pixels: cleared } : sky;
}

/** The full width at half maximum, from how far the peak has fallen one beam away. */
function widthOf(sky: Raster, { x, y, value }: Peak): number {
  const around = (turn: number, side: number): number =>
    valueAt(sky, x + side * BEAM_PX * Math.cos(turn), y + side * BEAM_PX * Math.sin(turn));
  const share = mean(TURNS.flatMap((turn) => [around(turn, 1), around(turn, -1)])) / value;
  return share > 0 && share < 1
    ? Math.max((2 * BEAM_PX) / Math.sqrt(-Math.log2(share)), BEAM_PX)
    : BEAM_PX;
}

/**
 * The height of the spokes, if the source is a star: six or more faint arms in opposite pairs. No
 * galaxy has them, however broad the peak has made them. Otherwise 0.
 */
export function spokeHeight(sky: Raster, level: number): number {
  const [peak] = peaksOf(sky, level / HIGHEST_SIDELOBE / 2);
  if (!peak) return 0;
  const bright = findIslands(sky, 2 * HIGHEST_SIDELOBE * peak.value).flatMap((island) => [
    ...island,
  ]);
  const body = ellipseOf(emissionAt(sky, bright));
  const heights = STAR_RADII_PX.map((beyondPx) => {
    const radiusPx = 2 * body.majorPx + beyondPx;
    const half = Array.from({ length: 90 }, (_, step) => {
      const [dx, dy] = [
        radiusPx * Math.cos((step * Math.PI) / 90),
        radiusPx * Math.sin((step * Math.PI) / 90),
      ];
      return (
        Math.min(valueAt(sky, body.x + dx, body.y + dy), valueAt(sky, body.x - dx, body.y - dy)) ||
        0
      );
    });
    const top = Math.max(...half);
    const arms = half.filter(
      (value, step) => value > top / 4 && half.at(step - 1)! <= top / 4,
    ).length;
    return arms >= 3 && top > level && top < 2 * HIGHEST_SIDELOBE * peak.value ? top : 0;
  });
  return heights.filter((height) => height > 0).length >= 2 ? Math.max(...heights) : 0;
}

function twinsOf(sky: Raster, x: number, y: number, peaks: readonly Peak[]): number {
  let sum = 0;
  for (const peak of peaks) {
    if ((x - peak.x) ** 2 + (y - peak.y) ** 2 < MAIN_LOBE_PX ** 2) return 0;
    const farX = 2 * peak.x - x;
    const farY = 2 * peak.y - y;
    const isSeen = farX >= 0 && farY >= 0 && farX < sky.width - 1 && farY < sky.height - 1;
    const twin = isSeen ? valueAt(sky, farX, farY) : 0;
    if (twin > 0) sum += Math.min(twin, HIGHEST_SIDELOBE * peak.value);
  }
  return sum;
}

/** The brightness that goes on to at least one side of the pixel, whichever way one looks. */
function broadPart(
  { width, height, pixels }: Raster,
  x: number,
  y: number,
  probes: readonly PixelPosition[],
): number {
  const at = (column: number, row: number): number =>
    column >= 0 && row >= 0 && column < width && row < height
      ? pixels[row * width + column] || 0
      : 0;
  let least = Infinity;
  for (const probe of probes)
    least = Math.min(
      least,
      Math.max(at(x + probe[0], y + probe[1]), at(x - probe[0], y - probe[1])),
    );
  return least;
}
