// The loops over pixels of finding and describing a source. ../src decides what is done with them.
export * from '../../imaging/assembly/handle';
export {
  append,
  boundsOf,
  brightestPixel,
  emissionAbove,
  nearestPixel,
  newEmission,
  paint,
  raisedTo,
  sumMoments,
} from './emission';
export { emissionMap, subtractLevel } from './emission-map';
export { peakAndSum, takeIslands } from './islands';
export * from './measures';
export * from './ripples';
export * from './shape';
export * from './sidelobes';
export * from './sky-level';
export * from './stripes';
export * from './view';
