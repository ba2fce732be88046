// The TypeScript view of schemas/*.avsc, where each field is documented. Fields added since
// 0.1.0 are optional, so that code which builds a record still compiles. Decoding fills them all.
import type { Departure, Neighbour } from '#detector';

export interface Cutout {
  id: string;
  ra: number | null;
  dec: number | null;
  observedAt: Date | null;
  image: Buffer;
  metadata: Record<string, string>;
  beamArcsec?: number | null;
  noise?: number | null;
}

/** A row of a catalogue of known sources, at a source's position. */
export interface Match {
  catalogue: string;
  name: string;
  separationArcsec: number;
}

/** What a score and an alert both say about one cutout. */
interface Observation {
  id: string;
  ra: number | null;
  dec: number | null;
  observedAt: Date | null;
  scoredAt: Date;
  model: string;
  neighbours: Neighbour[];
  departures: Departure[];
  metadata: Record<string, string>;
  fluxJy?: number | null;
  peakJyPerBeam?: number | null;
  sizeArcsec?: number | null;
  snr?: number | null;
  beamFrom?: string | null;
  explanation?: string | null;
  resembles?: string | null;
  extrapolated?: boolean;
  matches?: Match[];
}

export interface Score extends Observation {
  observationId: string;
  status: 'scored' | 'empty';
  score: number | null;
  rarity: number | null;
  alert: boolean;
  bank: string;
  descriptor: Float32Array | null;
  flags: string[];
  resampling: string | null;
  cleaned: Buffer | null;
  pixelArcsec: number | null;
  beamArcsec: number | null;
  reason?: string | null;
  noise?: number | null;
  pixels?: Buffer | null;
}

/** A score as Avro holds it, which has no typed arrays. */
export type WireScore = Omit<Score, 'descriptor'> & { descriptor: number[] | null };

export interface Alert extends Observation {
  /** The observation id of the cutout's score. */
  alertId: string;
  score: number;
  rarity: number;
  threshold: number;
  /** Null only when the broker's size limit left no room for it. */
  image: Buffer | null;
}

export interface Reject {
  rejectId: string;
  id: string | null;
  cause: string;
  reason: string;
  origin: { topic: string; partition: number; offset: string };
  rejectedAt: Date;
  key: Buffer | null;
  /** The message as it arrived. Null when it was empty or too large to keep. */
  payload: Buffer | null;
}

export interface Heartbeat {
  scorer: string;
  sentAt: Date;
  model: string;
  scoredCount: number;
  alertCount: number;
}

export interface ModelMessage {
  id: string;
  sha256: string;
  partCount: number;
  part: { index: number; bytes: Buffer } | null;
}

/** What decoding needs of a Kafka message. */
export interface KeyedBytes {
  readonly topic?: string;
  readonly key?: Buffer | null;
  readonly value: Buffer | null;
  /** Why the transport could not get at the value. */
  readonly unreadable?: string;
}
