import type { Reject, Score } from '#messages';
import type { Session } from '../database/session.js';
import { sql } from '../database/sql.js';
import { settingOf } from '../state.js';
import { AppendOnlyTable } from './append-only-table.js';
import { type Batch, splitBatch } from './split-batch.js';

/** How many rows of a batch were new. */
export interface StoredNotice {
  sources: number;
  alerts: number;
  rejects: number;
  lastAlertSeq: number;
}

/** Writes the stream's records to their tables, each once. */
export class Ingest {
  readonly sources = new AppendOnlyTable('sources', sql`observation_id`);
  readonly alerts = new AppendOnlyTable('alerts', sql`alert_id`);
  readonly rejects = new AppendOnlyTable('rejects', sql`reject_id`);
  readonly tables = [this.sources, this.alerts, this.rejects];
  private caughtUpIn: Session | undefined;

  /** A new session means that the file was opened again, and may hold a commit that seemed to fail. */
  async catchUp(session: Session): Promise<void> {
    if (session === this.caughtUpIn) return;
    for (const table of this.tables) await table.catchUp(session);
    this.caughtUpIn = session;
  }

  async store(session: Session, batch: Batch): Promise<StoredNotice> {
    await this.catchUp(session);
    const [sources, alerts, rejects] = this.tables.map((table) => table.lastSeq);
    for (const part of splitBatch(batch)) await this.commit(session, part);
    return {
      sources: this.sources.lastSeq - sources,
      alerts: this.alerts.lastSeq - alerts,
      rejects: this.rejects.lastSeq - rejects,
      lastAlertSeq: this.alerts.lastSeq,
    };
  }

  private async commit(session: Session, batch: Batch): Promise<void> {
    const { scores = [], alerts = [], rejects = [], state = {} } = batch;
    const added = await session.transaction(async () => {
      for (const [key, value] of Object.entries(state)) await session.run(settingOf(key, value));
      return {
        sources: await this.appendSources(session, scores),
        alerts: await this.alerts.append(session, alerts, (alert) => alert.alertId),
        rejects: await this.rejects.append(session, rejects.map(flatten), (row) => row.rejectId),
      };
    });
    for (const table of this.tables) table.advance(added[table.name].length);
  }

  private async appendSources(session: Session, scores: readonly Score[]): Promise<object[]> {
    const sources = scores.map((score) => ({
      ...score,
      matches: score.matches ?? [],
      describedFrom: 'image',
    }));
    const rows = await this.sources.append(session, sources, (row) => row.observationId);
    const withPixels = rows.filter((row) => row.pixels);
    await session.append('source_pixels', withPixels);
    return rows;
  }
}

function flatten({ origin, ...reject }: Reject): { rejectId: string } & Record<string, unknown> {
  return {
    ...reject,
    originTopic: origin.topic,
    originPartition: origin.partition,
    originOffset: origin.offset,
    payloadBytes: reject.payload?.length,
  };
}
