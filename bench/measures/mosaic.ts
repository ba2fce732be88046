import { execFile } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { writeFits } from '#imaging';
import { simulateSource } from '#simulator';
import type { Figure } from '../figure.js';
import { CLI_PATH } from '../support/processes.js';

const SIDE_PX = 20_000;
const CELL_PX = 250;
const CELLS = SIDE_PX / CELL_PX;
const SKY = { centre: { ra: 180, dec: 0 }, pixelArcsec: 1.8, beamArcsec: 5.4 };
const HEADER_BYTES = 2880;
const RADIANS_PER_DEGREE = Math.PI / 180;

/** Loaded into the measured process. Its threads share one peak, and the main one ends last. */
const REPORT_PEAK = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

/** The memory that `score` takes on a mosaic of 1.6 GB with a simulated source in each cell. */
export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'oddlobe-bench-'));
  const [mosaic, catalogue] = [join(folder, 'mosaic.fits'), join(folder, 'sources.csv')];
  try {
    writeMosaic(mosaic);
    writeFileSync(catalogue, catalogueText());
    return [
      ...(await score(mosaic, '--catalogue', catalogue)),
      ...(await score(mosaic, '--find-sources')),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function score(mosaic: string, ...flags: string[]): Promise<Figure[]> {
  const hook = `--import=data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  const args = [hook, CLI_PATH, 'score', mosaic, ...flags, '--workers', '2', '--format', 'jsonl'];
  const startMs = performance.now();
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, {
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - startMs) / 1000;
  const peakKibibytes = Number(/peak (\d+)\s*$/.exec(stderr)?.[1]);
  const scored = stdout.split('"status":"scored"').length - 1;
  const name = `20,000² mosaic, ${flags[0]}`;
  return [
    {
      measure: `${name}: peak memory`,
      value: (peakKibibytes * 1024) / 1e6,
      unit: 'MB',
      target: { atMost: 500 },
    },
    { measure: `${name}: time`, value: seconds, unit: 's' },
    {
      measure: `${name}: scored`,
      value: scored,
      unit: 'sources',
      baseline: { name: 'placed', value: CELLS ** 2 },
    },
  ];
}

/** One row of cells, written again for every row. */
function writeMosaic(path: string): void {
  const pixels = new Float32Array(SIDE_PX * CELL_PX);
  for (let cell = 0; cell < CELLS; cell++) {
    const shape = (['compact', 'compact', 'fri', 'frii'] as const)[cell % 4];
    const source = simulateSource({ shape, seed: cell, sizePx: CELL_PX }).pixels;
    for (let row = 0; row < CELL_PX; row++) {
      pixels.set(
        source.subarray(row * CELL_PX, (row + 1) * CELL_PX),
        row * SIDE_PX + cell * CELL_PX,
      );
    }
  }
  const cards = { NAXIS2: SIDE_PX, CRPIX2: (SIDE_PX + 1) / 2 };
  const strip = writeFits({ width: SIDE_PX, height: CELL_PX, pixels }, { ...SKY, cards });
  writeFileSync(path, strip.subarray(0, HEADER_BYTES));
  for (let row = 0; row < CELLS; row++) {
    appendFileSync(path, strip.subarray(HEADER_BYTES, HEADER_BYTES + pixels.byteLength));
  }
}

/** The centres of the cells, by the SIN projection about a point on the equator. */
function catalogueText(): string {
  const radiansPerPixel = (SKY.pixelArcsec / 3600) * RADIANS_PER_DEGREE;
  const offsets = Array.from(
    { length: CELLS },
    (_, cell) => (cell - (CELLS - 1) / 2) * CELL_PX * radiansPerPixel,
  );
  const rows = offsets.flatMap((y) =>
    offsets.map((x) => {
      const east = Math.atan2(x, Math.sqrt(1 - x ** 2 - y ** 2));
      return `${SKY.centre.ra + east / RADIANS_PER_DEGREE},${Math.asin(y) / RADIANS_PER_DEGREE}`;
    }),
  );
  return ['ra,dec', ...rows].join('\n');
}
