import type { BeamOrigin, Raster } from '#imaging';

/** An ordinary source from the model's reference set. */
export interface Neighbour {
  id: string;
  ra: number | null;
  dec: number | null;
  distance: number;
}

/** A descriptor entry in which a source differs from its neighbours. */
export interface Departure {
  index: number;
  name: string;
  value: number;
  /** The neighbours' mean. */
  expected: number;
  /** The difference, in units of the entry's spread among ordinary sources. */
  sigmas: number;
}

/** Why a source stands out, for a reader. */
export interface Explanation {
  /** One plain sentence from measured things. */
  sentence: string;
  /** The known kind of odd source that it is most like, or null. */
  resembles: string | null;
}

/** Each is null where the image lacks the unit or the scale for it. */
export interface SourceMeasures {
  fluxJy: number | null;
  peakJyPerBeam: number | null;
  /** The largest extent. */
  sizeArcsec: number | null;
  /** The peak over the noise. */
  snr: number | null;
}

export interface Judgement {
  /** Higher is more unusual. */
  score: number;
  /** The share of ordinary sources that score lower. */
  rarity: number;
  /** The score lies beyond those that the model was calibrated on, so the rarity is an estimate. */
  extrapolated: boolean;
  alert: boolean;
  /** Null with the recipes of 0.1.0, which measure too little to say. */
  explanation: Explanation | null;
  neighbours: Neighbour[];
  departures: Departure[];
}

interface Handling {
  /** Why the image cannot be trusted. A flagged source never alerts. */
  flags: string[];
  /** What was done to bring the image to the model's scale, or null if nothing. */
  resampling: string | null;
  /** Where the beam came from, or null if none was used. */
  beamFrom: BeamOrigin | null;
  /** The noise that was used, in the unit of the image's pixels. */
  noise: number | null;
  stageMs: { clean: number; describe: number; score: number };
}

export interface EmptyAssessment extends Handling {
  status: 'empty';
  reason: string;
}

export interface ScoredAssessment extends Handling, Judgement, SourceMeasures {
  status: 'scored';
  descriptor: Float32Array;
  /** The pixels of the given image that are enough to describe the source again. */
  region: { left: number; top: number; width: number; height: number };
  cleaned: Raster;
  /** The scale of `cleaned`, where the image gave one. */
  pixelArcsec?: number;
  beamArcsec?: number;
}

export type Assessment = EmptyAssessment | ScoredAssessment;
