// Each function takes the most bytes that it may return, and throws only DecompressionError.
export { DecompressionError } from './errors.js';
export { unlz4 } from './lz4.js';
export { unsnappy } from './snappy.js';
export { gunzip, inflateRaw } from './zlib.js';
export { unzstd } from './zstd.js';
