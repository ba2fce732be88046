export { clean, isolate } from './clean.js';
export { frame } from './frame.js';
export { findIslands, type Island } from './islands.js';
export { estimateNoise, type Noise } from './noise.js';
