import type { KernelRaster } from '#imaging';
import { kernel, rasterAt } from '../kernel.js';
import { mean } from '../statistics.js';
import { BEAM_PX } from './beam.js';
import { Emission, type Pixel } from './emission.js';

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
/** Directions in a half turn: for looking around a pixel, and for counting a star's arms. */
const ANGLES = { probes: 8, star: 90 };

/**
 * A beam is the same after a half turn. So emission is a sidelobe if it is faint beside a peak, as
 * thin as that peak, and found again on that peak's far side. Wings and haloes are broad, and a tail
 * has no twin.
 */
export function withoutSidelobes(sky: KernelRaster, level: number): KernelRaster {
  const peaks = brightPeaksOf(sky, level)
    .slice(0, MAX_PEAKS)
    .filter(({ value }, _, all) => value > HIGHEST_SIDELOBE * all[0].value);
  if (peaks.length === 0) return sky;

  const { run, arena } = kernel;
  const probePx = PROBE_WIDTHS * Math.min(widthOf(sky, peaks[0]), WIDEST_PEAK_PX);
  const probes = new Int32Array(2 * ANGLES.probes).map((_, i) => {
    const angle = ((i >> 1) * Math.PI) / ANGLES.probes;
    return Math.round(probePx * (i % 2 === 0 ? Math.cos(angle) : Math.sin(angle)));
  });
  const table = new Float64Array(3 * peaks.length);
  peaks.forEach(({ x, y, value }, i) => table.set([x, y, HIGHEST_SIDELOBE * value], 3 * i));
  const cleared = run.withoutTwins(
    sky.address,
    level,
    HIGHEST_SIDELOBE * peaks[0].value,
    MAIN_LOBE_PX,
    arena.copyIn(table),
    peaks.length,
    arena.copyIn(probes),
    ANGLES.probes,
  );
  return cleared === sky.address ? sky : rasterAt(cleared);
}

/** Those whose sidelobes could show, brightest first. A parabola through each top places it between pixels. */
function brightPeaksOf(sky: KernelRaster, level: number): Pixel[] {
  const positions = sky.peaks(level / HIGHEST_SIDELOBE / 2);
  const { width, pixels } = sky;
  const vertex = (at: number, step: number): number =>
    (pixels[at + step] - pixels[at - step]) /
    (2 * (2 * pixels[at] - pixels[at - step] - pixels[at + step]));
  return positions
    .map((at) => ({
      x: (at % width) + vertex(at, 1),
      y: Math.floor(at / width) + vertex(at, width),
      value: pixels[at],
    }))
    .sort((a, b) => b.value - a.value);
}

/** The brightness at each angle, followed by that opposite. It lasts until the kernel is next called. */
function circleOf(
  sky: KernelRaster,
  x: number,
  y: number,
  radiusPx: number,
  angles: number,
): Float64Array {
  const values = kernel.run.sampleCircle(sky.address, x, y, radiusPx, angles);
  return kernel.arena.view(Float64Array, values, 2 * angles);
}

/** The full width at half maximum, from how far the peak has fallen one beam away. */
function widthOf(sky: KernelRaster, { x, y, value }: Pixel): number {
  const share = mean(circleOf(sky, x, y, BEAM_PX, ANGLES.probes)) / value;
  return share > 0 && share < 1
    ? Math.max((2 * BEAM_PX) / Math.sqrt(-Math.log2(share)), BEAM_PX)
    : BEAM_PX;
}

/**
 * The height of the spokes, if the source is a star: six or more faint arms in opposite pairs. No
 * galaxy has them, however broad the peak has made them. Otherwise 0.
 */
export function spokeHeight(sky: KernelRaster, level: number): number {
  const peak = brightPeaksOf(sky, level).at(0);
  if (!peak) return 0;
  const highest = 2 * HIGHEST_SIDELOBE * peak.value;
  const { x, y, majorPx } = Emission.above(sky, highest).ellipse;
  const heights = STAR_RADII_PX.map((beyondPx) =>
    armHeight(circleOf(sky, x, y, 2 * majorPx + beyondPx, ANGLES.star)),
  ).filter((height) => height > level && height < highest);
  return heights.length >= 2 ? Math.max(...heights) : 0;
}

/** That of the highest pair of arms that cross a circle, if three or more pairs do. Otherwise 0. */
function armHeight(circle: Float64Array): number {
  const pairAt = (at: number): number => Math.min(circle[at], circle[at + 1]) || 0;
  let top = -Infinity;
  for (let at = 0; at < circle.length; at += 2) top = Math.max(top, pairAt(at));
  let pairs = 0;
  for (let at = 0, before = circle.length - 2; at < circle.length; before = at, at += 2)
    if (pairAt(at) > top / 4 && pairAt(before) <= top / 4) pairs++;
  return pairs >= 3 ? top : 0;
}
