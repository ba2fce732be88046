export * from './backoff.js';
export * from './errors.js';
export * from './package-files.js';
export * from './send.js';
export * from './stop-signal.js';
