import { createRequire } from 'node:module';
import type * as kafkajs from 'kafkajs';
import { registerCodecs } from './codecs.js';

const require = createRequire(import.meta.url);

let library: typeof kafkajs | undefined;

/**
 * Loaded on first use, so that the embedded monitor does without it. The two repairs below are all
 * that touches its private modules. They are why package.json pins its version.
 */
export function loadKafkajs(): typeof kafkajs {
  if (library) return library;
  quietIdleTimer();
  tolerateLeaderlessPartitions();
  library = require('kafkajs') as typeof kafkajs;
  registerCodecs(library);
  return library;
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

type Metadata = { topicMetadata: object[] };

/**
 * kafkajs throws away the whole metadata when any partition in it has no leader. Creating a topic
 * needs the metadata of all topics, so someone else's broken topic would stop us.
 */
function tolerateLeaderlessPartitions(): void {
  const response = require('kafkajs/src/protocol/requests/metadata/v6/response') as {
    parse: (metadata: Metadata) => Promise<Metadata>;
  };
  const { parse } = response;
  response.parse = async (metadata) => {
    const topics = metadata.topicMetadata.map((topic) => ({ ...topic, partitionMetadata: [] }));
    await parse({ topicMetadata: topics });
    return metadata;
  };
}
