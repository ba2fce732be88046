import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { packageFile } from '#common';

// In a process of its own, where nothing else moves the figure and nothing forces a collection.
const SWAPS = `
  import { Describer } from '#cosfire';
  import { estimateNoise } from '#imaging';
  import { NeighbourSearch } from '#lof';

  const settings = { sigma: 1, radii: [0], threshold: 0.1, blurBase: 0.5, blurSlope: 0, orientations: 1, mirrored: false };
  const bank = { settings, filters: [[[0, 0, 1, 'on']]] };
  const values = Float32Array.from({ length: 400 * 400 }, (_, i) => Math.sin(i));
  const raster = { width: 400, height: 400, pixels: values };
  const kept = new Describer(bank);
  for (let swap = 0; swap < 120; swap++) {
    new Describer(bank).respond(raster);
    kept.respond(raster);
    estimateNoise(raster);
    for (let i = 0; i < 2; i++) new NeighbourSearch({ rows: 2, columns: 8000, values: values.subarray(0, 16000) }, 'euclidean');
    await new Promise(setImmediate);
  }
  console.log(process.memoryUsage.rss() / 2 ** 20);
`;

it('gives back the memory of describers and searches that are dropped', async () => {
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '-e', SWAPS],
    { cwd: packageFile() },
  );
  // The describers alone would hold about 750 MiB if they were kept.
  expect(Number(stdout)).toBeLessThan(300);
});
