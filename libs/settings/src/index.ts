export * from './flags.js';
export * from './kafka-options.js';
export * from './parse.js';
export * from './schema.js';
export * from './kafka-schema.js';
