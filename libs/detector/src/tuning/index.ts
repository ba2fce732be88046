export * from './synthetic-anomalies.js';
