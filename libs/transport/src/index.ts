export { InProcessTransport } from './in-process-transport.js';
export * from './transport.js';
export type { KafkaSettings } from './kafka/settings.js';
export { KafkaTransport } from './kafka/kafka-transport.js';
