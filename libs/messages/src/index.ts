export * from './encode.js';
export { MessageError, RegistryUnavailableError, type MessageFault } from './errors.js';
export type { DecoderOptions } from './framings.js';
export { MAX_ID_BYTES, MAX_MESSAGE_BYTES, MAX_WRAPPER_BYTES } from './limits.js';
export { MessageDecoder } from './message-decoder.js';
export { ModelAssembler } from './model-assembler.js';
export { modelMessages, type ModelFile } from './model-messages.js';
export { observationId } from './observation-id.js';
export type { Alert, Cutout, Departure, Heartbeat, Neighbour, Reject, Score } from './records.js';
