import { expect, it } from 'vitest';
import { SharedKernel } from './shared-kernel.js';

const imaging = () =>
  new SharedKernel<{ newRaster(width: number, height: number): number }>('imaging');

it('takes back what the kernel itself allocates, and leaves an outer use its own', () => {
  const kernel = imaging();
  kernel.use(() => {
    const kept = kernel.arena.copyIn(Int32Array.of(7));
    const [first, second] = [0, 1].map(() => kernel.use(() => kernel.run.newRaster(900, 900)));
    expect(second).toBe(first);
    expect(first).toBeGreaterThan(kept);
    expect(kernel.arena.wordAt(kept, 0)).toBe(7);
  });
});

it('keeps its memory for the next use, unless a huge image has grown it', () => {
  const kernel = imaging();
  const bytesAfter = (sidePx: number) => {
    kernel.use(() => kernel.run.newRaster(sidePx, sidePx));
    return kernel.use(() => kernel.arena.byteLength);
  };
  expect(bytesAfter(1000)).toBeGreaterThan(4e6);
  expect(bytesAfter(4000)).toBeLessThan(1e6);
});

it('refuses a call whose memory nothing would take back', () => {
  expect(() => imaging().run).toThrow('outside of use()');
});
