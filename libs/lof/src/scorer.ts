import type { FittedLof } from './fit.js';
import { NeighbourSearch } from './neighbour-search.js';
import type { NearReference } from './tree-kernel.js';

export interface LofScore {
  /** About 1 for a point as crowded as its neighbours, and higher for a more unusual one. */
  readonly score: number;
  /** The k nearest references, nearest first. */
  readonly neighbours: NearReference[];
}

/** Local Outlier Factor in novelty mode: new points are judged against fixed references. */
export class LofScorer {
  private readonly search: NeighbourSearch;

  constructor(private readonly fitted: FittedLof) {
    this.search = new NeighbourSearch(fitted.references, fitted.metric);
  }

  score(point: Float32Array): LofScore {
    const neighbours = this.search.nearest(point, this.fitted.neighbours);
    return { score: outlierFactor(this.fitted, neighbours), neighbours };
  }
}

/** The score of a point from its nearest references, nearest first. Any past the k-th are ignored. */
export function outlierFactor(fitted: FittedLof, nearest: readonly NearReference[]): number {
  const { neighbours, kDistances, densities } = fitted;
  let reachSum = 0;
  let densitySum = 0;
  for (let rank = 0; rank < neighbours; rank++) {
    const { index, distance } = nearest[rank];
    reachSum += Math.max(distance, kDistances[index]);
    densitySum += densities[index];
  }
  return (densitySum / neighbours) * (reachSum / neighbours);
}
