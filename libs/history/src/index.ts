export * from './filters.js';
export { History } from './history.js';
export type { Batch, StoredNotice } from './ingest/ingest.js';
export { type Answer, HistoryReader } from './reader/history-reader.js';
export * from './shapes.js';
export type { CleanedCutout } from './sources.js';
