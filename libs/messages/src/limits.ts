import { MessageError } from './errors.js';

const KIB = 1024;
const MIB = 1024 * KIB;

/** The largest cutout message, both as sent and once decompressed. */
export const MAX_MESSAGE_BYTES = 16 * MIB;
/** The largest message of any other kind: an alert or a reject wraps a whole cutout. */
export const MAX_WRAPPER_BYTES = MAX_MESSAGE_BYTES + MIB;
export const MAX_ID_BYTES = KIB;
/** Keys and values together. */
export const MAX_METADATA_BYTES = 64 * KIB;
export const MAX_METADATA_ENTRIES = 1000;

export const MAX_SCHEMA_BYTES = 256 * KIB;
/** Array items, map entries and skipped fields in one message. Some take no bytes at all. */
export const MAX_AVRO_VALUES = 1_000_000;
export const MAX_AVRO_DEPTH = 64;

export function checkSize(message: Buffer, maxBytes: number): Buffer {
  if (message.length <= maxBytes) return message;
  const why = `the message has ${message.length} bytes, and the limit is ${maxBytes}`;
  throw new MessageError('too-large', why);
}
