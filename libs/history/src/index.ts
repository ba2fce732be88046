export * from './filters.js';
export { History } from './history.js';
export type { StoredNotice } from './ingest/ingest.js';
export type { Batch } from './ingest/split-batch.js';
export { type Answer, HistoryReader } from './reader/history-reader.js';
export * from './shapes.js';
export type { CleanedCutout } from './sources.js';
