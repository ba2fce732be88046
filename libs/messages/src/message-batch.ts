import { MessageError } from './errors.js';

const LENGTH_BYTES = 4;
const MAX_BATCH_MESSAGES = 1000;

/** Several messages as one HTTP body: each after its length, as four big-endian bytes. */
export function joinMessages(messages: readonly Buffer[]): Buffer {
  return Buffer.concat(
    messages.flatMap((message) => {
      const length = Buffer.allocUnsafe(LENGTH_BYTES);
      length.writeUInt32BE(message.length);
      return [length, message];
    }),
  );
}

/** The messages are views into the body. */
export function splitMessages(body: Buffer): Buffer[] {
  const messages: Buffer[] = [];
  for (let start = LENGTH_BYTES; start - LENGTH_BYTES < body.length;) {
    const end = start <= body.length ? start + body.readUInt32BE(start - LENGTH_BYTES) : Infinity;
    if (end > body.length) {
      throw new MessageError('corrupt-avro', `message ${messages.length + 1} is cut short`);
    }
    if (messages.push(body.subarray(start, end)) > MAX_BATCH_MESSAGES) {
      throw new MessageError('too-large', `a batch holds at most ${MAX_BATCH_MESSAGES} messages`);
    }
    start = end + LENGTH_BYTES;
  }
  return messages;
}
