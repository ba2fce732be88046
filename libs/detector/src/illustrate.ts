import { type FilterTuple, locateFilter } from '#cosfire';
import { type Raster, valueBetween } from '#imaging';
import type { Departure } from './assessment.js';
import { viewOf } from './description/source-describer.js';
import { viewFrame } from './description/standard-view.js';
import { Canvas } from './examples/canvas.js';
import type { Illustration, TellingFilter } from './illustration.js';
import type { Bank } from './model/model.js';
import { withEmission } from './source/emission.js';
import { chained, inverted, mapped, shift } from './source/grid.js';
import type { IsolatedSource } from './source/isolated.js';

const FILTERS_SHOWN = 3;

/** `departures` are those of the filters' entries, largest first. */
export function illustrate(
  image: Raster,
  source: IsolatedSource,
  bank: Bank,
  departures: readonly Departure[],
): Illustration {
  const { view, cosfire } = bank.recipe;
  const seen = viewOf(source.cleaned, bank.recipe);
  const toCleaned = view && withEmission(source.cleaned, (emission) => viewFrame(emission, view));
  const toImage = chained(toCleaned ?? shift(0, 0), source.toImage);
  const imagePxPerPx = Math.hypot(toImage[0], toImage[3]);
  const radiusOf = (rho: number): number =>
    cosfire.sigma / 3 + cosfire.blurBase / 2 + (cosfire.blurSlope * rho) / 2;

  const filters = departures
    .slice(0, FILTERS_SHOWN)
    .flatMap(({ index, name, sigmas }): TellingFilter[] => {
      const filter = bank.filters[index];
      const placement = locateFilter(seen, filter, cosfire);
      if (!placement) return [];
      const spots = placement.tuples.map(({ dx, dy, rho, polarity }) => ({
        at: mapped(toImage, [placement.x + dx, placement.y + dy]),
        radiusPx: radiusOf(rho) * imagePxPerPx,
        wants: polarity === 'on' ? ('ridge' as const) : ('gap' as const),
      }));
      return [{ name, sigmas, picture: pictureOf(filter, radiusOf), spots }];
    });
  return { mask: maskOn(image, source), filters };
}

function pictureOf(filter: readonly FilterTuple[], radiusOf: (rho: number) => number): Raster {
  const widest = Math.max(...filter.map(([rho]) => rho));
  const half = Math.ceil(Math.max(widest + 2 * radiusOf(widest), 16));
  const canvas = new Canvas(2 * half + 1);
  for (const [rho, degrees, , polarity] of filter) {
    const angle = (degrees * Math.PI) / 180;
    const place = { x: half + rho * Math.cos(angle), y: half + rho * Math.sin(angle) };
    canvas.spot(place, 0.7 * radiusOf(rho), polarity === 'on' ? 1 : -1);
  }
  return { width: canvas.width, height: canvas.height, pixels: canvas.pixels };
}

function maskOn({ width, height }: Raster, { cleaned, toImage }: IsolatedSource): Raster {
  const outline = { ...cleaned, pixels: cleaned.pixels.map(Math.sign) };
  const toCleaned = inverted(toImage);
  const pixels = new Float32Array(width * height).map((_, at) => {
    const [x, y] = mapped(toCleaned, [at % width, Math.floor(at / width)]);
    return Number((valueBetween(outline, x, y) ?? 0) > 0.5);
  });
  return { width, height, pixels };
}
