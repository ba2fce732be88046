import type { Matrix } from './matrix.js';
import type { Metric } from './metric.js';
import { NeighbourSearch, type NeighbourTable } from './neighbour-search.js';

export interface LofSettings {
  /** k. It is lowered to one less than the number of references when they are too few. */
  readonly neighbours: number;
  readonly metric: Metric;
  /**
   * The least k-distance, and so the least reachability distance. It keeps a tight cluster from making
   * outliers of everything beside it. The default, 0, is LOF as scikit-learn defines it.
   */
  readonly minKDistance?: number;
  /**
   * No reference counts as less crowded than the most crowded share of them. Without it, points in a
   * sparse tail are each as dense as their neighbours, and score near 1 however far out they lie.
   */
  readonly coreShare?: number;
}

/** Plain data. The three arrays have one value per reference. */
export interface FittedLof {
  readonly references: Matrix;
  readonly neighbours: number;
  readonly metric: Metric;
  readonly kDistances: Float64Array;
  /** Local reachability densities. */
  readonly densities: Float64Array;
  /** Each reference's outlier factor among the others. */
  readonly trainingScores: Float64Array;
}

/** Descriptors are single precision: any closer than this differ by rounding alone. */
const TIE_DISTANCE = { euclidean: 1e-6, manhattan: 1e-5, cosine: 1e-12 };

/** Pass `table`, made for the same references and metric, to share one search between several k. */
export function fitLof(
  references: Matrix,
  { neighbours: wanted, metric, minKDistance = 0, coreShare }: LofSettings,
  table: NeighbourTable = new NeighbourSearch(references, metric).amongReferences(wanted),
): FittedLof {
  const { rows } = references;
  const neighbours = Math.min(wanted, rows - 1);
  if (rows < 2) throw new RangeError(`LOF needs at least 2 references, not ${rows}`);
  if (!(neighbours >= 1 && neighbours <= table.count)) {
    throw new RangeError(`a table of ${table.count} neighbours cannot give ${wanted}`);
  }

  const measured = new Float64Array(rows).map(
    (_, row) => table.distances[row * table.count + neighbours - 1],
  );
  const untied = withoutTies(measured, TIE_DISTANCE[metric], minKDistance);
  const most =
    coreShare === undefined ? Infinity : untied.toSorted()[Math.floor(coreShare * (rows - 1))];
  // The same limit gives a floor, so that a tight cluster makes no outliers of its neighbours.
  const least = coreShare === undefined ? 0 : most / 2;
  const kDistances = untied.map((distance) => Math.min(Math.max(distance, least), most));
  const own = densitiesOf(table, neighbours, kDistances);
  const densities = own.map((density) => Math.max(density, 1 / most));
  const trainingScores = factorsOf(table, neighbours, densities, own);
  return { references, neighbours, metric, kDistances, densities, trainingScores };
}

/** One over the mean distance to the k neighbours, each counted as at least its own k-distance. */
function densitiesOf(
  { count, indices, distances }: NeighbourTable,
  k: number,
  kDistances: Float64Array,
): Float64Array {
  return kDistances.map((_, row) => {
    let reach = 0;
    for (let at = row * count; at < row * count + k; at++)
      reach += Math.max(distances[at], kDistances[indices[at]]);
    return k / reach;
  });
}

/** The mean density of the k neighbours over the reference's own. */
function factorsOf(
  { count, indices }: NeighbourTable,
  k: number,
  densities: Float64Array,
  ownDensities: Float64Array,
): Float64Array {
  return ownDensities.map((own, row) => {
    let sum = 0;
    for (let at = row * count; at < row * count + k; at++) sum += densities[indices[at]];
    return sum / k / own;
  });
}

/**
 * More than k copies of a point have a k-distance of 0 and so an infinite density. Copies say
 * nothing of how crowded their surroundings are, so they are given the median k-distance.
 */
function withoutTies(kDistances: Float64Array, tie: number, least: number): Float64Array {
  const untied = kDistances.filter((distance) => distance > tie).sort();
  const median = untied.length > 0 ? untied[untied.length >> 1] : 1;
  return kDistances.map((distance) => Math.max(distance > tie ? distance : median, least));
}
