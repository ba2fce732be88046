import type { Session } from './session.js';
import { Sql, sql } from './sql.js';

/** For noise and packed bytes, where compression gains little and slows scans and checkpoints. */
const RAW = 'USING COMPRESSION uncompressed';

const EXPLANATION = `
  metadata MAP(VARCHAR, VARCHAR),
  neighbours STRUCT(id VARCHAR, ra DOUBLE, dec DOUBLE, distance DOUBLE)[],
  departures STRUCT(index INTEGER, name VARCHAR, value DOUBLE, expected DOUBLE, sigmas DOUBLE)[]`;

// The three large tables have no index: see ingest/append-only-table.ts.
const VERSION_1 = `
  CREATE TABLE sources (
    seq BIGINT, observation_id VARCHAR, id VARCHAR, ra DOUBLE ${RAW}, dec DOUBLE ${RAW},
    status VARCHAR, score DOUBLE ${RAW}, rarity DOUBLE ${RAW}, alert BOOLEAN,
    model VARCHAR, bank VARCHAR, observed_at TIMESTAMPTZ, scored_at TIMESTAMPTZ,
    flags VARCHAR[], resampling VARCHAR, pixel_arcsec DOUBLE, beam_arcsec DOUBLE, ${EXPLANATION},
    descriptor FLOAT[] ${RAW}, cleaned BLOB ${RAW}, key_hash BIGINT
  );
  CREATE TABLE alerts (
    seq BIGINT, alert_id VARCHAR, id VARCHAR, ra DOUBLE, dec DOUBLE,
    score DOUBLE, rarity DOUBLE, threshold DOUBLE, model VARCHAR,
    observed_at TIMESTAMPTZ, scored_at TIMESTAMPTZ, ${EXPLANATION},
    image BLOB ${RAW}, key_hash BIGINT
  );
  CREATE TABLE rejects (
    seq BIGINT, reject_id VARCHAR, id VARCHAR, cause VARCHAR, reason VARCHAR,
    origin_topic VARCHAR, origin_partition INTEGER, origin_offset VARCHAR, rejected_at TIMESTAMPTZ,
    payload_bytes INTEGER, key BLOB, payload BLOB ${RAW}, key_hash BIGINT
  );
  CREATE TABLE resends (reject_seq BIGINT PRIMARY KEY, resent_at TIMESTAMPTZ);
  CREATE TABLE labels (
    observation_id VARCHAR, id VARCHAR, label VARCHAR, note VARCHAR, labelled_at TIMESTAMPTZ,
    source_seq BIGINT PRIMARY KEY
  );
  CREATE TABLE models (
    id VARCHAR PRIMARY KEY, bank VARCHAR, recipe VARCHAR, reference_count INTEGER,
    status VARCHAR, reason VARCHAR, checks MAP(VARCHAR, DOUBLE),
    created_at TIMESTAMPTZ, added_at TIMESTAMPTZ, activated_at TIMESTAMPTZ
  );
  CREATE TABLE model_files (id VARCHAR, file BLOB ${RAW});
  CREATE TABLE state (key VARCHAR PRIMARY KEY, value VARCHAR);`;

const addColumns = (table: string, columns: readonly string[]): string =>
  columns.map((column) => `ALTER TABLE ${table} ADD ${column};`).join('\n');

const FINDINGS = [
  'flux_jy DOUBLE',
  'peak_jy_per_beam DOUBLE',
  'size_arcsec DOUBLE',
  'snr DOUBLE',
  'beam_from VARCHAR',
  'explanation VARCHAR',
  'resembles VARCHAR',
  'extrapolated BOOLEAN',
  'matches STRUCT(catalogue VARCHAR, name VARCHAR, separation_arcsec DOUBLE)[]',
];

// Pixels have a table of their own, so that a source can be rewritten without them, and they can
// be dropped without it.
const VERSION_2 = `
  ${addColumns('sources', [...FINDINGS, 'noise DOUBLE', 'reason VARCHAR'])}
  ALTER TABLE sources ADD described_from VARCHAR DEFAULT 'image';
  ${addColumns('alerts', FINDINGS)}
  ALTER TABLE labels ADD reviewer VARCHAR;
  CREATE TABLE source_pixels (seq BIGINT, pixels BLOB ${RAW});
  CREATE TABLE revisions (table_name VARCHAR, first_seq BIGINT, last_seq BIGINT, revision_id VARCHAR);
  CREATE TABLE last_seqs (table_name VARCHAR PRIMARY KEY, seq BIGINT);`;

/** Step n takes a history from version n to n + 1. A released step never changes. */
const MIGRATIONS: readonly string[] = [VERSION_1, VERSION_2];

export const SCHEMA_VERSION = MIGRATIONS.length;

export function refuseNewer(version: number, path: string, known = SCHEMA_VERSION): void {
  if (version <= known) return;
  throw new Error(
    `${path} has history format ${version}, and this oddlobe reads up to ${known}. Upgrade oddlobe.`,
  );
}

/** Of the database that the session uses. A new one has version 0. */
export async function storedVersion(session: Session): Promise<number> {
  const marks = await session.rows(sql`
    FROM duckdb_tables() WHERE table_name = 'migrations' AND database_name = current_database()`);
  if (marks.length === 0) return 0;
  const [version] = await session.column<number>(sql`SELECT max(version) FROM migrations`);
  return version;
}

/** Each step is one transaction, so a crash leaves the history whole at some version. */
export async function migrate(session: Session, path: string, steps = MIGRATIONS): Promise<void> {
  const stored = await storedVersion(session);
  refuseNewer(stored, path, steps.length);
  for (let version = stored; version < steps.length; version++) {
    await session.transaction(async () => {
      await session.run(sql`CREATE TABLE IF NOT EXISTS migrations (version INTEGER)`);
      await session.run(new Sql(steps[version]));
      await session.run(sql`INSERT INTO migrations VALUES (${version + 1})`);
    });
  }
}
