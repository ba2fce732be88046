import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  estimateBeamPx,
  estimateNoise,
  ImageFile,
  readCatalogue,
  readImage,
  separationDegrees,
  type SkyImage,
  type Target,
  writeFits,
} from '#imaging';
import { simulateNoise, simulateSource } from '#simulator';
import type { Figure } from '../figure.js';
import { imageFiles, realData } from '../support/data.js';
import { withScratch } from '../support/deployment.js';

const MOSAICS = ['P205+55-mosaic.fits', 'P205+55_test_cutout-mosaic.fits'];
const MATCH_ARCSEC = 15;
const CENTRE_PX = 75;
const GALAXY_RADIUS_PX = 45;
const SIMULATED = 100;
const FAINT_RING = { radiusPx: 22.5, widthPx: 8, sigmas: 2.5 };
const BEAM_SETS = [
  { name: 'NVSS', folder: 'nvss', beamPx: 3 },
  { name: 'FIRST', folder: 'first-fits/test', beamPx: 3 },
  { name: 'clipped FIRST pictures', folder: 'first-png/test', beamPx: 3 },
  { name: 'clipped MeerKAT cutouts', folder: 'mgcls/test', beamPx: 6.24 },
];

/** How many sources are found, how often a galaxy comes out in one piece, and how well a beam is estimated. */
export async function* measure(): AsyncGenerator<Figure> {
  yield await recall();
  yield await wholeShare('FIRST galaxies', imageFiles('first-fits', 'test'));
  yield await simulatedShare('simulated X shapes', (seed) =>
    simulateSource({ shape: 'x-shaped', seed }),
  );
  yield await simulatedShare('simulated faint rings', faintRing);
  for (const { name, folder, beamPx } of BEAM_SETS) {
    const files = imageFiles(folder);
    let close = 0;
    for (const file of files) {
      const estimatePx = estimateBeamPx(await readImage(readFileSync(file))) ?? NaN;
      if (Math.abs(estimatePx / beamPx - 1) <= 0.2) close++;
    }
    yield { measure: `beam within 20%, ${name}`, value: (100 * close) / files.length, unit: '%' };
  }
}

async function recall(): Promise<Figure> {
  const fields = realData('data', 'files', 'fields');
  const { sources } = await readCatalogue(join(fields, 'catalog_shimwell_reduced.srl.fits'));
  let [listed, matched] = [0, 0];
  for (const mosaic of MOSAICS) {
    await ImageFile.use(join(fields, mosaic), {}, async (field) => {
      const [rows, found] = [field.locate(sources), await field.findSources()];
      listed += rows.length;
      matched += rows.filter((row) => found.some((source) => isMatch(row, source))).length;
    });
  }
  const baseline = { name: 'LoTSS catalogue', value: listed };
  return { measure: 'found within 15″', value: matched, unit: 'sources', baseline };
}

const isMatch = ({ position: a }: Target, { position: b }: Target): boolean =>
  a !== undefined && b !== undefined && 3600 * separationDegrees(a, b) < MATCH_ARCSEC;

async function wholeShare(name: string, files: string[]): Promise<Figure> {
  const isCentral = ({ pixel: [x, y] }: Target): boolean =>
    Math.hypot(x - CENTRE_PX, y - CENTRE_PX) < GALAXY_RADIUS_PX;
  let whole = 0;
  for (const file of files) {
    const found = await ImageFile.use(file, {}, (field) => field.findSources());
    if (found.filter(isCentral).length === 1) whole++;
  }
  return { measure: `${name} found as one source`, value: (100 * whole) / files.length, unit: '%' };
}

function simulatedShare(name: string, simulate: (seed: number) => SkyImage): Promise<Figure> {
  return withScratch((folder) => {
    const files = Array.from({ length: SIMULATED }, (_, seed) => join(folder, `${seed}.fits`));
    files.forEach((file, seed) => writeFileSync(file, writeFits(simulate(seed))));
    return wholeShare(name, files);
  });
}

function faintRing(seed: number): SkyImage {
  const { radiusPx, widthPx, sigmas } = FAINT_RING;
  const sky = simulateNoise({ seed, sizePx: 300 });
  const peak = sigmas * estimateNoise(sky).spread;
  const pixels = sky.pixels.map((value, at) => {
    const px = Math.hypot((at % sky.width) - CENTRE_PX, Math.floor(at / sky.width) - CENTRE_PX);
    return value + peak * 16 ** -(((px - radiusPx) / widthPx) ** 2);
  });
  return { ...sky, pixels };
}
