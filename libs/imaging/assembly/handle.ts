// What ../src/kernel-raster.ts calls. A kernel that works on rasters exports all of it.
export { findPeaks } from './peaks';
export {
  countBeyond,
  countBlanks,
  cropRaster,
  greatestPixel,
  leastPixel,
  newRaster,
} from './raster';
export { nthSmallest } from './select';
