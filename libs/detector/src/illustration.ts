import type { PixelPosition, Raster } from '#imaging';

/** A filter whose response sets the source apart from its neighbours. */
export interface TellingFilter {
  readonly name: string;
  /** How far its response is above the neighbours', in spreads among ordinary sources. */
  readonly sigmas: number;
  /** The pattern that it looks for: positive where it wants a ridge, negative where a gap. */
  readonly picture: Raster;
  /** Where the parts of that pattern fall on the image at its strongest response. */
  readonly spots: readonly { at: PixelPosition; radiusPx: number; wants: 'ridge' | 'gap' }[];
}

/** What the detector saw in an image. Positions are in that image's pixels. */
export interface Illustration {
  /** The size of the image: 1 on what was taken as the source, and 0 elsewhere. */
  readonly mask: Raster;
  readonly filters: readonly TellingFilter[];
}
