export { Arena, roundUp } from './arena.js';
export { instantiate, type Instance } from './instantiate.js';
export { SharedKernel } from './shared-kernel.js';
