import type { BeamOrigin, Raster, Region } from '#imaging';
import type { SourceMeasures } from '../assessment.js';
import type { Mapping } from './grid.js';

/** All that a descriptor is made from. */
export interface Figure {
  /** The source on a zero background with its peak at 1. */
  readonly cleaned: Raster;
  /** How many of the telescope's beams make one of `cleaned`. */
  readonly zoom: number;
  /** It comes from a picture whose noise had been cut away. */
  readonly isNoiseless?: boolean;
}

interface Handling {
  readonly flags: string[];
  readonly resampling: string | null;
  readonly beamFrom: BeamOrigin | null;
  readonly noise: number | null;
}

export interface IsolatedSource extends Handling, Figure {
  readonly measures: SourceMeasures;
  readonly region: Region;
  readonly toImage: Mapping;
  /** The same source under slightly different cuts and groupings. */
  readonly otherReadings: () => Figure[];
  /** The scale of `cleaned`, where the image gave one. */
  readonly pixelArcsec?: number;
  readonly beamArcsec?: number;
}

export interface NoSource extends Handling {
  readonly cleaned: undefined;
  readonly reason: string;
}
