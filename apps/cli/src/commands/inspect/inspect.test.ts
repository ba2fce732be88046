import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeFits } from '#imaging';
import { parseLines, runCli } from '../../../../../test/support/cli.js';
import { scratchFolder } from '../../../../../test/support/scratch.js';

const file = join(scratchFolder(), 'image.png');
const sky = { centre: { ra: 10, dec: -20 }, pixelArcsec: 2, beamArcsec: 6 };
writeFileSync(file, writeFits({ width: 3, height: 1, pixels: Float32Array.of(1, NaN, 2.5) }, sky));

it('shows each file that it can read, whatever its name, and names the others', async () => {
  const { stdout, stderr, code } = await runCli([
    'inspect',
    'gone.fits',
    file,
    '--format',
    'jsonl',
  ]);
  const [ra, dec, pixelArcsec, beamArcsec] = [10, -20, 2, 6].map((value) =>
    expect.closeTo(value, 8),
  );
  expect(parseLines(stdout)).toMatchObject([
    { format: 'fits', width: 3, height: 1, blank: 1, sum: 3.5, ra, dec, pixelArcsec, beamArcsec },
  ]);
  expect([stderr, code]).toEqual(['oddlobe: gone.fits: no such file or directory\n', 1]);
});

it('lists one file down the terminal', async () => {
  const { stdout, code } = await runCli(['inspect', file]);
  expect(stdout).toMatch(/^projection +SIN\nframe +ICRS$/m);
  expect(code).toBe(0);
});
