import type { Raster } from '#imaging';
import type { FilterBank, FilterTuple } from '../bank.js';

// The method as written, with no shortcut and no code in common with the describer.

type Map2d = (x: number, y: number) => number;

function tabulate(width: number, height: number, value: Map2d): Map2d {
  const table = Float64Array.from({ length: width * height }, (_, at) =>
    value(at % width, Math.floor(at / width)),
  );
  return (x, y) => (x >= 0 && x < width && y >= 0 && y < height ? table[y * width + x] : 0);
}

export function denseBlur(width: number, height: number, map: Map2d, sigma: number): Map2d {
  const radius = Math.ceil(3 * sigma - 1e-9);
  const taps = Array.from({ length: 2 * radius + 1 }, (_, i) =>
    Math.exp(-((i - radius) ** 2) / (2 * sigma ** 2)),
  );
  const total = taps.reduce((sum, tap) => sum + tap);
  const mix = (read: (offset: number) => number) =>
    taps.reduce((sum, tap, i) => sum + tap * read(i - radius), 0) / total;
  const across = tabulate(width, height, (x, y) => mix((offset) => map(x + offset, y)));
  return tabulate(width, height, (x, y) => mix((offset) => across(x, y + offset)));
}

export const asMap = ({ width, height, pixels }: Raster) =>
  tabulate(width, height, (x, y) => pixels[y * width + x]);

function maximum(width: number, height: number, map: Map2d) {
  let most = -Infinity;
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) most = Math.max(most, map(x, y));
  return most;
}

const round = (value: number) => Math.sign(value) * Math.floor(Math.abs(value) + 0.5 + 1e-6);

/** Every filter at every pixel in every pose. */
export function denseRespond(raster: Raster, { settings, filters }: FilterBank): number[] {
  const { width, height } = raster;
  const narrow = denseBlur(width, height, asMap(raster), settings.sigma / 2);
  const wide = denseBlur(width, height, asMap(raster), settings.sigma);
  const blurred = new Map<string, Map2d>();

  function mapOf([rho, , , polarity]: FilterTuple) {
    const key = `${polarity} ${rho}`;
    if (!blurred.has(key)) {
      const dog: Map2d = (x, y) => (polarity === 'on' ? 1 : -1) * (narrow(x, y) - wide(x, y));
      const level = settings.threshold * maximum(width, height, dog);
      const kept = tabulate(width, height, (x, y) => (dog(x, y) >= level ? dog(x, y) : 0));
      blurred.set(
        key,
        denseBlur(width, height, kept, settings.blurBase + settings.blurSlope * rho),
      );
    }
    return blurred.get(key)!;
  }

  function respond(filter: readonly FilterTuple[], hand: number, turn: number) {
    const parts = filter.map((tuple) => {
      const angle =
        (hand * tuple[1] * Math.PI) / 180 + (2 * Math.PI * turn) / settings.orientations;
      return {
        map: mapOf(tuple),
        dx: round(tuple[0] * Math.cos(angle)),
        dy: round(tuple[0] * Math.sin(angle)),
      };
    });
    const logSum: Map2d = (x, y) =>
      parts.reduce((sum, { map, dx, dy }) => sum + Math.log(map(x + dx, y + dy)), 0);
    return Math.exp(maximum(width, height, logSum) / filter.length);
  }

  const turns = [...Array(settings.orientations).keys()];
  const hands = settings.mirrored ? [1, -1] : [1];
  return filters.map((filter) =>
    Math.max(...hands.flatMap((hand) => turns.map((turn) => respond(filter, hand, turn)))),
  );
}
