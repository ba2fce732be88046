import { mkdir, realpath } from 'node:fs/promises';
import { type Observable, Subject } from 'rxjs';
import type { Score } from '#messages';
import { Alerts } from './alerts.js';
import { Database } from './database/database.js';
import { databasePath } from './database/file.js';
import { sql } from './database/sql.js';
import type { TimeWindow } from './filters.js';
import { Ingest, type StoredNotice } from './ingest/ingest.js';
import type { Batch } from './ingest/split-batch.js';
import { Labels } from './labels.js';
import { Learning } from './learning.js';
import { Models } from './models.js';
import { Publisher } from './parquet/publisher.js';
import { Pixels } from './pixels.js';
import { Problem, type ProblemListener } from './problem.js';
import { overviewOf } from './queries/overview.js';
import { rowsAt } from './queries/paging.js';
import { Rejects } from './rejects.js';
import { Revisions } from './revisions.js';
import type { Overview } from './shapes.js';
import { Sources } from './sources.js';
import { State } from './state.js';
import { Backups } from './upkeep/backup.js';
import { Retention } from './upkeep/retention.js';

const PUBLISH_DELAY_MS = 3000;

export type Outcome = Pick<
  Score,
  'observationId' | 'status' | 'score' | 'rarity' | 'alert' | 'flags' | 'reason'
>;

export interface HistoryOptions {
  /** Nothing can be stored, as on a full disk. The history keeps probing, and recovers by itself. */
  onProblem?: ProblemListener;
  /** The Parquet files are falling behind. Storing goes on, and publishing is tried again. */
  onPublishProblem?: ProblemListener;
  /** How long a change waits for others before it is published. */
  publishDelayMs?: number;
}

/** All that a monitor has seen, in one data folder with one writer. */
export class History {
  readonly sources: Sources;
  readonly alerts: Alerts;
  readonly rejects: Rejects;
  readonly labels: Labels;
  readonly models: Models;
  readonly state: State;
  readonly pixels: Pixels;
  readonly learning: Learning;
  readonly revisions: Revisions;
  readonly retention: Retention;
  readonly backups: Backups;
  /** The `seq` of sources that were just changed or deleted. */
  readonly revised: Observable<readonly number[]>;
  private readonly notices = new Subject<StoredNotice>();
  /** A notice after each `store`. Completes on `close`. */
  readonly stored: Observable<StoredNotice> = this.notices.asObservable();
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly database: Database,
    private readonly ingest: Ingest,
    private readonly publisher: Publisher,
  ) {
    this.sources = new Sources(database, ingest);
    this.alerts = new Alerts(database, ingest.alerts);
    this.rejects = new Rejects(database, ingest.rejects);
    this.labels = new Labels(database, ingest.sources, () => publisher.noteChange('labels'));
    this.models = new Models(database, () => publisher.noteChange('models'));
    this.state = new State(database);
    this.pixels = new Pixels(database, ingest);
    this.revisions = new Revisions(database, ingest, publisher);
    this.learning = new Learning(database, ingest);
    this.retention = new Retention(database, ingest, this.revisions, publisher);
    this.backups = new Backups(database);
    this.revised = ingest.sources.revised.asObservable();
  }

  static async open(dataDir: string, options: HistoryOptions = {}): Promise<History> {
    const { onProblem, onPublishProblem, publishDelayMs = PUBLISH_DELAY_MS } = options;
    await mkdir(dataDir, { recursive: true });
    const folder = await realpath(dataDir);
    const database = await Database.open(databasePath(folder), new Problem(onProblem));
    const ingest = new Ingest();
    try {
      await database.inLane('write', (session) => ingest.catchUp(session));
    } catch (error) {
      await database.close();
      throw error;
    }
    const problem = new Problem(onPublishProblem);
    const publisher = new Publisher(database, folder, ingest.tables, problem, publishDelayMs);
    await publisher.start();
    return new History(database, ingest, publisher);
  }

  /** Durable on return. A record that is already stored changes nothing, so retry freely. */
  async store(batch: Batch): Promise<StoredNotice> {
    const notice = await this.database.write((session) => this.ingest.store(session, batch));
    this.publisher.noteChange();
    this.notices.next(notice);
    return notice;
  }

  /** What became of those of these observations that are stored. New ones cost no query. */
  async outcomes(observationIds: readonly string[]): Promise<Outcome[]> {
    const { sources } = this.ingest;
    const candidates = observationIds.filter((id) => sources.mayHave(id));
    if (candidates.length === 0) return [];
    return this.database.read(async (session) =>
      rowsAt<Outcome & { seq: number }>(
        session,
        sql`SELECT seq, observation_id, status, score, rarity, alert, flags, reason FROM sources`,
        [...(await sources.locate(session, candidates)).values()],
      ),
    );
  }

  /** Puts revised rows into the Parquet files now. Otherwise that takes a few minutes. */
  publishRevisions(): Promise<void> {
    return this.publisher.publishRevisions();
  }

  overview(window: TimeWindow): Promise<Overview> {
    return this.database.inLane('scan', (session) => overviewOf(session, window));
  }

  close(): Promise<void> {
    return (this.closing ??= this.publishAndClose());
  }

  private async publishAndClose(): Promise<void> {
    await this.database.idle('write');
    await this.publisher.stop();
    await this.database.close();
    await this.backups.close();
    this.notices.complete();
  }
}
