/** `on` is a bright spot on a darker surround, and `off` the reverse. */
export type Polarity = 'on' | 'off';

/** One part of a filter: a DoG response expected at a place, in polar pixels from the centre. */
export type FilterTuple = readonly [
  rho: number,
  phiDegrees: number,
  sigma: number,
  polarity: Polarity,
];

export interface CosfireSettings {
  /** The wider Gaussian of the DoG, in pixels. The narrower is half of it. */
  readonly sigma: number;
  /** The circles on which a prototype is sampled, in pixels. */
  readonly radii: readonly number[];
  /** t₁: responses under this share of their map's maximum become 0. */
  readonly threshold: number;
  /** σ₀ and α: a tuple's map is blurred by σ₀ + αρ pixels. */
  readonly blurBase: number;
  readonly blurSlope: number;
  /** How many equal turns of each filter are tried. */
  readonly orientations: number;
  /** Whether each filter's mirror image is tried too. */
  readonly mirrored: boolean;
}

export interface FilterBank {
  readonly settings: CosfireSettings;
  readonly filters: readonly (readonly FilterTuple[])[];
}
