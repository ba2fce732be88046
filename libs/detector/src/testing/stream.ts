import { simulateSource, type Shape, type ShapeMix } from '#simulator';
import type { Detector } from '../detector.js';
import { rocAuc } from '../evaluation/metrics.js';
import { scoreAt } from '../learning/calibration.js';
import { scorerOf } from '../learning/fit.js';
import type { Model } from '../model/model.js';
import { Random } from '../random.js';

const POOL_SIZES = { compact: 100, fri: 200, frii: 200, bent: 80, 'x-shaped': 50, ring: 30 };
/** How far a descriptor is moved towards another of its shape. */
const MAX_BLEND = 0.4;

const images = Object.entries(POOL_SIZES).map(([shape, count]) => ({
  shape: shape as Shape,
  all: Array.from({ length: count }, (_, i) =>
    simulateSource({ shape: shape as Shape, seed: 5000 + i }),
  ),
}));

/** An endless supply of new descriptors: blends of simulated sources', as describing each is slow. */
export class Stream {
  private readonly random = new Random(1);
  private readonly pools: Map<Shape, Float32Array[]>;

  constructor(detector: Detector) {
    const describe = ({ shape, all }: (typeof images)[number]) => {
      const assessments = all.map((image) => detector.assess(image));
      return [
        shape,
        assessments.flatMap((one) => ('descriptor' in one ? [one.descriptor] : [])),
      ] as const;
    };
    this.pools = new Map(images.map(describe));
  }

  /** `counts` sources of each shape. */
  take(counts: ShapeMix) {
    return Object.entries(counts).flatMap(([shape, count]) =>
      Array.from({ length: count }, () => ({
        id: shape,
        ra: null,
        dec: null,
        descriptor: this.next(shape as Shape),
      })),
    );
  }

  private next(shape: Shape) {
    const pool = this.pools.get(shape)!;
    const [a, b] = [this.random.pick(pool), this.random.pick(pool)];
    const blend = this.random.uniform(0, MAX_BLEND);
    return a.map((value, i) => value + blend * (b[i] - value));
  }
}

type Samples = readonly { descriptor: Float32Array }[];

export function scoresOf(model: Model, samples: Samples) {
  const score = scorerOf(model);
  return samples.map(({ descriptor }) => score(descriptor));
}

export function alertRateOf(model: Model, samples: Samples, setting: number) {
  const threshold = scoreAt(model.calibration, 1 - setting);
  return scoresOf(model, samples).filter((score) => score > threshold).length / samples.length;
}

export const aucOf = (model: Model, normal: Samples, anomalous: Samples) =>
  rocAuc({ normal: scoresOf(model, normal), anomalous: scoresOf(model, anomalous) });
