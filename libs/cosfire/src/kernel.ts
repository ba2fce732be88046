import { instantiate, type Instance } from '#wasm';

/** The exports of ../assembly, where each is described. */
interface Functions {
  copyFinite(source: number, target: number, stride: number, width: number, height: number): void;
  findSupport(plane: number, stride: number, width: number, height: number, box: number): void;
  convolve(
    source: number,
    sourceStride: number,
    target: number,
    targetStride: number,
    width: number,
    height: number,
    taps: number,
    radius: number,
    step: number,
  ): void;
  peakDifference(
    plus: number,
    minus: number,
    stride: number,
    width: number,
    height: number,
  ): number;
  keepDifference(
    plus: number,
    minus: number,
    target: number,
    stride: number,
    width: number,
    height: number,
    level: number,
  ): void;
  toCosts(
    plane: number,
    steps: number,
    stride: number,
    width: number,
    height: number,
    logCeiling: number,
    stepsPerCost: number,
    mostSteps: number,
  ): void;
  blockBounds(
    steps: number,
    bounds: number,
    stride: number,
    left: number,
    right: number,
    height: number,
  ): void;
  aimProbes(
    probes: number,
    offsets: number,
    count: number,
    ...rest: [
      left: number,
      top: number,
      right: number,
      bottom: number,
      frameWidth: number,
      frameHeight: number,
      costs: number,
      bounds: number,
      stride: number,
      firstColumn: number,
    ]
  ): void;
  prepareSearch(
    probes: number,
    poses: number,
    reads: number,
    tiles: number,
    stride: number,
    stepsPerCost: number,
  ): void;
  leastCost(tuples: number, tupleCount: number, poseCount: number): number;
}

export type Kernel = Instance<Functions>;

export function createKernel(): Kernel {
  return instantiate<Functions>('cosfire');
}
