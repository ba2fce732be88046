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
  { neighbours: wanted, metric, minKDistance = 0 }: LofSettings,
  table: NeighbourTable = new NeighbourSearch(references, metric).amongReferences(wanted),
): FittedLof {
  const { rows } = references;
  const neighbours = Math.min(wanted, rows - 1);
  if (rows < 2) throw new RangeError(`LOF needs at least 2 references, not ${rows}`);
  if (!(neighbours >= 1 && neighbours <= table.count)) {
    throw new RangeError(`a table of ${table.count} neighbours cannot give ${wanted}`);
  }

  const perReference = (value: (first: number, row: number) => number): Float64Array =>
    Float64Array.from({ length: rows }, (_, row) => value(row * table.count, row));
  const meanOverNeighbours = (first: number, value: (at: number) => number): number => {
    let sum = 0;
    for (let at = first; at < first + neighbours; at++) sum += value(at);
    return sum / neighbours;
  };
  const { indices, distances } = table;

  const measured = perReference((first) => distances[first + neighbours - 1]);
  const kDistances = withoutTies(measured, TIE_DISTANCE[metric], minKDistance);
  const reach = (at: number): number => Math.max(distances[at], kDistances[indices[at]]);
  const densities = perReference((first) => 1 / meanOverNeighbours(first, reach));
  const trainingScores = perReference(
    (first, row) => meanOverNeighbours(first, (at) => densities[indices[at]]) / densities[row],
  );
  return { references, neighbours, metric, kDistances, densities, trainingScores };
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
