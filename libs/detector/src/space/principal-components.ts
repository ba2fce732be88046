import { columnMeans, stack } from '../statistics.js';
import type { LinearMap } from './linear-map.js';
import { SymmetricMatrix } from './symmetric-matrix.js';

export interface PrincipalComponents {
  readonly projection: LinearMap;
  /** The standard deviation of each component, largest first. */
  readonly spreads: readonly number[];
}

/** The leading components of the points, once each column is multiplied by its scale. */
export function principalComponents(
  points: readonly Float32Array[],
  scales: Float64Array,
  count: number,
): PrincipalComponents {
  const means = columnMeans(stack(points));
  const covariance = new SymmetricMatrix(means.length);
  const centred = new Float64Array(means.length);
  for (const point of points) {
    for (let i = 0; i < centred.length; i++) centred[i] = (point[i] - means[i]) * scales[i];
    covariance.addOuterProduct(centred, 1 / points.length);
  }
  const leading = covariance.eigenpairs().slice(0, count);
  const rows = leading.map(({ vector }) =>
    Float32Array.from(scales, (scale, i) => scale * vector[i]),
  );
  const offsets = Float32Array.from(
    rows,
    (row) => -row.reduce((sum, w, i) => sum + w * means[i], 0),
  );
  return {
    projection: { weights: stack(rows), offsets },
    spreads: leading.map(({ value }) => Math.sqrt(Math.max(value, 0))),
  };
}
