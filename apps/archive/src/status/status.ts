/** The body of GET /api/status. The web page imports this type. */
export interface Status {
  ready: boolean;
  problems: string[];
  transport: 'embedded' | 'kafka';
  /** Sources in the history. */
  sources: number;
  /** Sources stored, over the last ten seconds. */
  sourcesPerSecond: number;
  /** Messages that wait for a scorer or for the archive. Null while the broker is absent. */
  lag: { scorer: number | null; archive: number | null };
  model: string;
  /** The score above which a source alerts. */
  threshold: number;
  alertRate: number;
  /** Whether a rollback holds off refreshes. */
  pinned: boolean;
}
