import type { Raster } from '#imaging';
import { Blur } from './blur.js';
import { Box } from './box.js';
import { createKernel, type Kernel } from './kernel.js';
import { loadRaster, Plane } from './plane.js';

let shared: Kernel | undefined;

/** A Gaussian blur of radius ⌈3σ⌉. Blank pixels, and all outside the frame, count as 0. */
export function blur(raster: Raster, sigma: number): Raster {
  const kernel = (shared ??= createKernel());
  const { width, height } = raster;
  const pixels = new Float32Array(width * height);
  kernel.arena.scoped(() => {
    const gaussian = new Blur(kernel, sigma);
    const source = loadRaster(kernel, raster, gaussian.radius);
    if (source.support.isEmpty) return;

    const area = source.support.grown(gaussian.radius).within(new Box(0, 0, width, height));
    const target = new Plane(kernel.arena, area, 4);
    gaussian.apply(source, target, area);
    for (let y = area.top; y < area.bottom; y++) {
      const row = kernel.arena.view(Float32Array, target.at(area.left, y), area.width);
      pixels.set(row, y * width + area.left);
    }
  });
  return { width, height, pixels };
}
