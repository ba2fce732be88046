/** How far the live model's filter bank has come in describing the history again. */
export interface Redescribing {
  bank: string;
  /** Sources that it has described, of all `total`. */
  done: number;
  total: number;
  /** Why the last attempt failed. It is tried again. */
  problem: string | null;
}

/** From a scorer's latest heartbeat. */
export interface ScorerStatus {
  scorer: string;
  model: string;
  sentAt: string;
  /** False if it has had the time to take up the live model, and uses another. */
  agrees: boolean;
}

/** Messages that the broker no longer had when the archive came to read them. */
export interface Loss {
  topic: string;
  partition: number;
  cause: 'expired' | 'replaced';
  /** Null when the topic was replaced, since the broker keeps no count. */
  count: number | null;
  description: string;
  noticedAt: string;
}

/** The body of GET /api/status. The web page imports this type. */
export interface Status {
  ready: boolean;
  problems: string[];
  /** What an operator should know, although the monitor works. */
  warnings: string[];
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
  /** Set while a new filter bank is being learnt. */
  retraining: { startedAt: string } | null;
  redescribing: Redescribing | null;
  /** Sources of another filter bank, which wait for `oddlobe model redescribe`. */
  otherBankSources: number;
  scorers: ScorerStatus[];
  losses: Loss[];
}
