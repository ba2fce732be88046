export { keptFits } from './kept-fits.js';
export { type KeptImage, packPixels, unpackPixels } from './packed-pixels.js';
