import { UnreadableBatchError } from './codecs.js';

interface KafkaFault extends Error {
  /** The name of the protocol's error code, when the broker answered with one. */
  type?: string;
  retriable?: boolean;
}

/** A state of the cluster that usually mends itself, such as a partition between two leaders. */
export class PassingError extends Error {}

const LOST_BROKER = [
  'KafkaJSConnectionError',
  'KafkaJSConnectionClosedError',
  'KafkaJSBrokerNotFound',
  'KafkaJSGroupCoordinatorNotFound',
];

/** The fault under the wrappers that kafkajs puts around it. */
export function faultOf(error: unknown): KafkaFault {
  const { cause, errors } = error as { cause?: unknown; errors?: unknown[] };
  const inner = cause ?? errors?.[0];
  return inner instanceof Error ? faultOf(inner) : (error as KafkaFault);
}

export function hasType(error: unknown, ...types: string[]): boolean {
  return types.includes(faultOf(error).type ?? '');
}

/** Whether the error means "join the group again", which kafkajs then does by itself. */
export function isRebalance(error: unknown): boolean {
  const moved = ['REBALANCE_IN_PROGRESS', 'NOT_COORDINATOR_FOR_GROUP'];
  return hasType(error, ...moved, 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID');
}

/** Whether the cluster answers but needs a moment, as after a new topic or the loss of a broker. */
export function isPassing(error: unknown): boolean {
  const fault = faultOf(error);
  if (fault instanceof PassingError || fault instanceof UnreadableBatchError) return true;
  if (LOST_BROKER.includes(fault.name) || isRebalance(fault)) return true;
  // A broker refuses a second login on one connection within a second of the first.
  if (fault.type === 'ILLEGAL_SASL_STATE') return true;
  return fault.type !== undefined && fault.retriable === true;
}
