export type { CosfireSettings, FilterBank, FilterTuple, Polarity } from './bank.js';
export { blur } from './blur-raster.js';
export { configureFilter } from './configure.js';
export { Describer } from './describer.js';
export { normalise } from './normalise.js';
export { checkBank } from './check-bank.js';
export { locateFilter } from './locate.js';
export { gaussianTaps } from './gaussian.js';
