import type { SharedKnownSources } from '#imaging';
import type { DecoderOptions } from '#messages';
import type { Received } from '#transport';
import { asBuffer, type Outcome } from '../outcome.js';

export interface WorkerSettings {
  readonly alertRate: number;
  readonly beamArcsec: number | undefined;
  readonly decoding: DecoderOptions;
  readonly known: SharedKnownSources;
}

/** A model file in shared memory, so that every task can name it at no cost. */
export interface SharedModel {
  readonly id: string;
  readonly bytes: Uint8Array;
}

type Parcel = Omit<Received, 'key' | 'value'> &
  Record<'key' | 'value', Uint8Array<ArrayBuffer> | null>;

export interface Task {
  readonly model: SharedModel;
  readonly parcels: Parcel[];
}

/** `outage` is a passing fault outside the messages, after which the task is to be run again. */
export type TaskResult = { readonly outcomes: Outcome[] } | { readonly outage: string };

/** Copies the bytes out. Posting a slice would clone the whole fetch that it was cut from. */
export function pack(message: Received): Parcel {
  const { topic, partition, offset, timestampMs, unreadable, key, value } = message;
  const origin = { topic, partition, offset, timestampMs, unreadable };
  return { ...origin, key: key && new Uint8Array(key), value: value && new Uint8Array(value) };
}

export function unpack({ key, value, ...origin }: Parcel): Received {
  return { ...origin, key: key && asBuffer(key), value: value && asBuffer(value) };
}
