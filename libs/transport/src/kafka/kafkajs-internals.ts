// All that we use of kafkajs beyond its typings. This is why package.json pins its version.
import { createRequire } from 'node:module';
import type * as kafkajs from 'kafkajs';

const require = createRequire(import.meta.url);

/** Loaded on first use, so that the embedded monitor does without it. */
let library: typeof kafkajs | undefined;

export function loadKafkajs(): typeof kafkajs {
  if (!library) quietIdleTimer();
  return (library ??= require('kafkajs') as typeof kafkajs);
}

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests: (this: RequestQueue) => void;
}

/** With nothing queued, kafkajs re-arms a 1 ms timer for ever on each connection. */
function quietIdleTimer(): void {
  const { prototype } = require('kafkajs/src/network/requestQueue') as { prototype: RequestQueue };
  const schedule = prototype.scheduleCheckPendingRequests;
  prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0) schedule.call(this);
  };
}

export interface Decoder {
  readInt16(): number;
  readInt32(): number;
  readInt64(): bigint;
  readString(): string;
  readBytes(): Buffer | null;
  readArray<T>(readItem: (decoder: Decoder) => T): T[];
  forward(bytes: number): void;
}

export interface Encoder {
  /** A view of what has been written. */
  readonly buffer: Buffer;
  writeInt8(value: number): this;
  writeInt16(value: number): this;
  writeInt32(value: number): this;
  writeInt64(value: number): this;
  writeString(value: string | null): this;
  writeVarInt(value: number): this;
  writeVarIntBytes(value: Buffer | null): this;
}

interface EncoderClass {
  new (initialBytes: number): Encoder;
  sizeOfVarInt(value: number): number;
  sizeOfVarIntBytes(value: Buffer | null): number;
}

let encoder: EncoderClass | undefined;

export function encoderClass(): EncoderClass {
  return (encoder ??= require('kafkajs/src/protocol/encoder') as EncoderClass);
}

type FetchRequest = Parameters<kafkajs.Broker['fetch']>[0];

interface Membership {
  groupId: string;
  memberId: string;
}

export interface Broker extends kafkajs.Broker {
  connectionPool: { send(exchange: { request: unknown; response: unknown }): Promise<unknown> };
  createTopics(request: { topics: kafkajs.ITopicConfig[]; timeout: number }): Promise<unknown>;
  findGroupCoordinator(request: {
    groupId: string;
    coordinatorType: 0;
  }): Promise<{ coordinator: { nodeId: number } }>;
  joinGroup(
    request: Membership & {
      sessionTimeout: number;
      rebalanceTimeout: number;
      groupProtocols: kafkajs.GroupState[];
    },
  ): Promise<{ generationId: number; memberId: string; members: kafkajs.GroupMember[] }>;
  syncGroup(
    request: Membership & {
      generationId: number;
      groupAssignment: kafkajs.GroupMemberAssignment[];
    },
  ): Promise<{ memberAssignment: Buffer }>;
  heartbeat(request: Membership & { groupGenerationId: number }): Promise<unknown>;
  leaveGroup(request: Membership): Promise<unknown>;
}

export interface Cluster extends kafkajs.Cluster {
  findBroker(node: { nodeId: string }): Promise<Broker>;
  findControllerBroker(): Promise<Broker>;
}

/** A client's connections and metadata, which kafkajs shows only to a partition assigner. */
export function clusterOf(kafka: kafkajs.Kafka, metadataMaxAgeMs: number): Cluster {
  let shown: unknown;
  const assigner: kafkajs.PartitionAssigner = (context) => {
    shown = context.cluster;
    return loadKafkajs().PartitionAssigners.roundRobin(context);
  };
  kafka.consumer({
    groupId: 'never-joined',
    partitionAssigners: [assigner],
    allowAutoTopicCreation: false,
    metadataMaxAge: metadataMaxAgeMs,
  });
  return shown as Cluster;
}

/** Sends a fetch of version 10, the first to carry zstd, and leaves the answer undecoded. */
export async function rawFetch(broker: Broker, fetch: FetchRequest): Promise<Decoder> {
  const encode = require('kafkajs/src/protocol/requests/fetch/v10/request') as (
    fetch: FetchRequest,
  ) => unknown;
  const RawDecoder = require('kafkajs/src/protocol/decoder') as new (bytes: Buffer) => Decoder;
  const response = { decode: (bytes: Buffer) => bytes, parse: (bytes: Buffer) => bytes };
  const answer = await broker.connectionPool.send({ request: encode(fetch), response });
  return new RawDecoder(answer as Buffer);
}

/** Sends an encoded produce request of version 7, and fails when any partition refuses it. */
export async function rawProduce(broker: Broker, payload: Encoder): Promise<void> {
  const request = { apiKey: 0, apiVersion: 7, apiName: 'Produce', encode: () => payload };
  const response: unknown = require('kafkajs/src/protocol/requests/produce/v7/response');
  await broker.connectionPool.send({ request, response });
}

export function protocolError(code: number): Error {
  const errors = require('kafkajs/src/protocol/error') as {
    createErrorFromCode(code: number): Error;
  };
  return errors.createErrorFromCode(code);
}
