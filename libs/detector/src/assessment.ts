import type { Raster } from '#imaging';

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

export interface Judgement {
  /** Higher is more unusual. */
  score: number;
  /** The share of ordinary sources that score lower. */
  rarity: number;
  alert: boolean;
  neighbours: Neighbour[];
  departures: Departure[];
}

interface Handling {
  /** Why the image cannot be trusted. A flagged source never alerts. */
  flags: string[];
  /** What was done to bring the image to the model's scale, or null if nothing. */
  resampling: string | null;
  stageMs: { clean: number; describe: number; score: number };
}

export interface EmptyAssessment extends Handling {
  status: 'empty';
}

export interface ScoredAssessment extends Handling, Judgement {
  status: 'scored';
  descriptor: Float32Array;
  cleaned: Raster;
  /** The scale of `cleaned`, where the image gave one. */
  pixelArcsec?: number;
  beamArcsec?: number;
}

export type Assessment = EmptyAssessment | ScoredAssessment;
