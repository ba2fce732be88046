import { expect, it } from 'vitest';
import { Arena } from './arena.js';

it('keeps what it holds when the memory grows', () => {
  const arena = new Arena(new WebAssembly.Memory({ initial: 1 }));
  const address = arena.copyIn(Int32Array.of(1, 2, 3, 4).subarray(1));
  const filled = arena.allocateFilled(1_000_000, 7);
  expect([...arena.view(Int32Array, address, 3)]).toEqual([2, 3, 4]);
  expect(arena.view(Uint8Array, filled, 1_000_000).every((byte) => byte === 7)).toBe(true);
});

it('takes space back after a scope, even one that throws', () => {
  const arena = new Arena(new WebAssembly.Memory({ initial: 0 }));
  const first = arena.scoped(() => arena.allocate(100));
  const failing = () => {
    throw new Error(`at ${arena.allocate(100)}`);
  };
  expect(() => arena.scoped(failing)).toThrow(`at ${first}`);
  expect(arena.allocate(100)).toBe(first);
});
