export { clean, isolate } from './clean.js';
export { frame } from './frame.js';
export { findIslands, type Island } from './islands.js';
export { estimateNoise } from './noise.js';
export type { Noise } from './pixel-sample.js';
