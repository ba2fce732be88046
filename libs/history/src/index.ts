export * from './filters.js';
export { History } from './history.js';
export type { Batch, StoredNotice } from './ingest/ingest.js';
export { InvalidCursorError } from './queries/cursor.js';
export * from './shapes.js';
export type { CleanedCutout } from './sources.js';
