import type { SkyImage } from '#imaging';
import type { Recipe } from '../recipe.js';
import { BEAM_PX } from '../source/beam.js';
import { withEmission } from '../source/emission.js';
import { chained, inverted, mapped, type Mapping } from '../source/grid.js';
import type { IsolatedSource, NoSource } from '../source/isolated.js';
import { cleanAsReleased } from './clean-as-released.js';
import type { Sampling } from './sampling.js';

const UNMEASURED = { fluxJy: null, peakJyPerBeam: null, sizeArcsec: null, snr: null };

/** The recipes of 0.1.0 keep their cleaning. Today's says where that took the wrong source. */
export function isolateAsReleased(
  image: SkyImage,
  recipe: Recipe,
  sampling: Sampling | null,
  right: IsolatedSource | NoSource,
): IsolatedSource | NoSource {
  const knewBeam =
    image.beamFrom === undefined || image.beamFrom === 'header' || image.beamFrom === 'given';
  const beamArcsec = knewBeam ? image.beamArcsec : undefined;
  const { cleaned, flags, resampling, ...scale } = cleanAsReleased(
    { ...image, beamArcsec },
    recipe,
    sampling,
  );
  const beamFrom = beamArcsec === undefined ? null : (image.beamFrom ?? 'header');
  const handling = { flags, resampling, beamFrom, noise: right.noise };
  if (!cleaned) return { cleaned, reason: 'nothing stands above the noise', ...handling };

  const step = resampling === null ? 1 : scale.pixelArcsec! / image.pixelArcsec!;
  const [dx, dy] = [image.width, image.height].map(
    (side) => (side >> 1) - step * (recipe.framePx >> 1),
  );
  const toImage: Mapping = [step, 0, dx, 0, step, dy];
  const taken = { cleaned, toImage };
  if (resampling?.startsWith('by pixel size')) flags.push('no-beam');
  if (!right.cleaned || !peakLiesOn(taken, right)) flags.push('off-position');
  if (right.flags.includes('duplicate')) flags.push('duplicate');
  const { measures, region } = right.cleaned
    ? right
    : {
        measures: UNMEASURED,
        region: { left: 0, top: 0, width: image.width, height: image.height },
      };
  return { ...handling, ...scale, ...taken, zoom: 1, otherReadings: () => [], measures, region };
}

function peakLiesOn(
  taken: Pick<IsolatedSource, 'cleaned' | 'toImage'>,
  right: IsolatedSource,
): boolean {
  const { width, pixels } = taken.cleaned;
  const top = pixels.indexOf(1);
  const place = mapped(chained(taken.toImage, inverted(right.toImage)), [
    top % width,
    Math.floor(top / width),
  ]);
  return withEmission(right.cleaned, (emission) => emission.distanceTo(place)) <= BEAM_PX;
}
