interface KafkaFault extends Error {
  /** The name of the protocol's error code, when the broker answered with one. */
  type?: string;
  retriable?: boolean;
}

/** The fault under the wrappers that kafkajs puts around it. */
export function faultOf(error: unknown): KafkaFault {
  const { cause, errors } = error as { cause?: unknown; errors?: unknown[] };
  const inner = cause ?? errors?.[0];
  return inner instanceof Error ? faultOf(inner) : (error as KafkaFault);
}

export function hasType(error: unknown, ...types: string[]): boolean {
  return types.includes(faultOf(error).type ?? '');
}

/** Whether a broker answered that it needs a moment, as it does after a topic is created. */
export function isPassing(error: unknown): boolean {
  const { type, retriable } = faultOf(error);
  return type !== undefined && retriable === true;
}

/** A passing fault of our own finding, which a new connection's metadata will cure. */
export function staleMetadata(): KafkaFault {
  const fault = { type: 'STALE_METADATA', retriable: true };
  return Object.assign(new Error("the topic's partitions have changed"), fault);
}
