export * from './source.js';
export * from './survey.js';
