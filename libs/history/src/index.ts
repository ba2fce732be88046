export * from './filters.js';
export * from './shapes.js';
