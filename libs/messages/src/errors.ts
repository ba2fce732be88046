export type MessageFault =
  | 'unreadable-batch'
  | 'not-avro'
  | 'corrupt-avro'
  | 'unsupported-avro'
  | 'unknown-schema'
  | 'invalid-schema'
  | 'schema-mismatch'
  | 'invalid-field'
  | 'too-large';

/** The message itself is at fault, so reading it again cannot help. */
export class MessageError extends Error {
  constructor(
    readonly kind: MessageFault,
    message: string,
  ) {
    super(message);
  }
}

/** The schema registry gave no usable answer. The message may be good: try it again later. */
export class RegistryUnavailableError extends Error {}

/** Quotes a sender's text for an error message: short, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
