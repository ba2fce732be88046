import type { Received } from '../transport.js';
import type { Connection } from './connection.js';
import { batchesOf, fetchFrom, type Fetched } from './fetch.js';
import { pause } from './lifetimes.js';
import { byLeader, isSame, offsetsAt, type Position } from './positions.js';
import type { TransportLog } from './settings.js';

/** The broker answers as soon as there is a message, so this sets only the cost of idling. */
const LONG_POLL_MS = 5000;
/** A fetch costs far more than a message in it, so a busy stream is not fetched one by one. */
const MIN_FETCH_INTERVAL_MS = 15;

export interface Sink {
  /** Resolves when more messages are welcome. */
  room?(): Promise<void>;
  /** Called for each batch, even one with no messages, after its position has moved past it. */
  accept(messages: Received[], position: Position): void;
  /** Called after each good answer from a broker. */
  ok(): void;
  readonly log?: TransportLog;
}

/** Reads on from the positions, moving them, until the connection fails or closes. */
export async function readPartitions(
  connection: Connection,
  positions: readonly Position[],
  sink: Sink,
): Promise<void> {
  const { cluster } = connection;
  await cluster.addMultipleTargetTopics(positions.map(({ name }) => name));
  const leaders = [...byLeader(cluster, positions)];
  await Promise.all(leaders.map(([nodeId, led]) => readLeader(connection, nodeId, led, sink)));
}

async function readLeader(
  connection: Connection,
  nodeId: string,
  positions: Position[],
  sink: Sink,
): Promise<void> {
  const leader = await connection.cluster.findBroker({ nodeId });
  // The first fetch does not wait, so that a recovery is known at once.
  for (let maxWaitMs = 0; ; maxWaitMs = LONG_POLL_MS) {
    const dueMs = performance.now() + MIN_FETCH_INTERVAL_MS;
    const answer = await fetchFrom(leader, positions, maxWaitMs);
    sink.ok();
    for (const fetched of answer) {
      const position = positions.find((each) => isSame(each, fetched));
      if (!position) continue;
      if (fetched.isOutOfRange) await restart(connection, position, sink);
      else await pour(fetched, position, sink, connection.signal);
    }
    // The broker fills its answer in the order asked, so each partition gets its turn in front.
    positions.push(...positions.splice(0, 1));
    if (performance.now() < dueMs) await pause(dueMs - performance.now(), connection.signal);
  }
}

async function pour(
  fetched: Fetched,
  position: Position,
  sink: Sink,
  closed: AbortSignal,
): Promise<void> {
  const { topic, partition } = position;
  for (const [batch, counts] of batchesOf(fetched)) {
    await sink.room?.();
    const records = counts ? await batch.records() : [];
    // By now another connection may be reading from this position.
    closed.throwIfAborted();
    if (batch.nextOffset <= position.offset) continue;
    const messages = records
      .filter(({ offset, unreadable }) => unreadable ?? BigInt(offset) >= position.offset)
      .map((record) => ({ ...record, topic, partition }));
    position.offset = batch.nextOffset;
    sink.accept(messages, position);
  }
}

async function restart(connection: Connection, position: Position, sink: Sink): Promise<void> {
  const [start] = await offsetsAt(connection.cluster, [position], 'start');
  const { name, partition, offset } = position;
  sink.log?.warn(
    `Kafka no longer has offset ${offset} of ${name}/${partition}: going on from offset ${start}`,
  );
  position.offset = start;
  sink.accept([], position);
}
