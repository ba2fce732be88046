export * from './backoff.js';
export * from './send.js';
