export const METRICS = ['euclidean', 'manhattan', 'cosine'] as const;

export type Metric = (typeof METRICS)[number];

/** How a metric is measured by a search that can only sum squared or absolute differences. */
export interface Measure {
  readonly isSquared: boolean;
  /** The point as the search should see it. */
  embed(point: Float32Array): Float32Array;
  distance(sum: number): number;
}

export const MEASURES: Record<Metric, Measure> = {
  euclidean: { isSquared: true, embed: (point) => point, distance: Math.sqrt },
  manhattan: { isSquared: false, embed: (point) => point, distance: (sum) => sum },
  // For unit vectors 1 − cos θ is half the squared distance, which stays precise for small θ.
  cosine: { isSquared: true, embed: direction, distance: (sum) => sum / 2 },
};

/** A zero vector has no direction, so it gets an axis of its own: 1 from everything else. */
function direction(point: Float32Array): Float32Array {
  const length = Math.sqrt(point.reduce((squares, value) => squares + value * value, 0));
  const unit = new Float32Array(point.length + 1);
  if (length === 0) unit[point.length] = 1;
  else for (let i = 0; i < point.length; i++) unit[i] = point[i] / length;
  return unit;
}
