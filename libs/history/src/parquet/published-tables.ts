import { type Sql, sql } from '../database/sql.js';

/** What readers get of each table: all but the images and the archive's own bookkeeping. */
export const PUBLISHED_COLUMNS = {
  sources: sql`* EXCLUDE (cleaned, key_hash)`,
  alerts: sql`* EXCLUDE (image, key_hash)`,
  rejects: sql`* EXCLUDE (key, payload, key_hash)`,
  models: sql`*`,
  labels: sql`* EXCLUDE (source_seq)`,
} satisfies Record<string, Sql>;

export type PublishedTable = keyof typeof PUBLISHED_COLUMNS;

export const PUBLISHED_TABLES = Object.keys(PUBLISHED_COLUMNS) as PublishedTable[];

/** Small tables whose rows change. They are published whole, and the others by ranges of `seq`. */
export const CHANGING_TABLES = ['models', 'labels'] as const;
export type ChangingTable = (typeof CHANGING_TABLES)[number];
