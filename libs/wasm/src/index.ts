export { Arena, roundUp } from './arena.js';
export { instantiate, type Instance } from './instantiate.js';
