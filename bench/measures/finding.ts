import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { ImageFile, readCatalogue, separationDegrees, type Target, writeFits } from '#imaging';
import { type Shape, simulateSource } from '#simulator';
import type { Figure } from '../figure.js';
import { cutoutFiles, realData } from '../support/data.js';

const MOSAICS = ['P205+55-mosaic.fits', 'P205+55_test_cutout-mosaic.fits'];
const MATCH_ARCSEC = 15;
const CENTRE_PX = 75;
const GALAXY_RADIUS_PX = 45;
const SIMULATED = 100;

/** How many sources `--find-sources` finds, and how often a galaxy comes out in one piece. */
export async function measure(): Promise<Figure[]> {
  const real = (label: string): string[] =>
    cutoutFiles('train').filter((file) => basename(dirname(file)) === label);
  const folder = mkdtempSync(join(tmpdir(), 'oddlobe-bench-'));
  try {
    return [
      await recall(),
      await wholeShare('FIRST FRI', real('FRI')),
      await wholeShare('FIRST FRII', real('FRII')),
      await wholeShare('simulated X shapes', simulate('x-shaped', folder)),
      await wholeShare('simulated rings', simulate('ring', folder)),
    ];
  } finally {
    rmSync(folder, { recursive: true });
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

function simulate(shape: Shape, folder: string): string[] {
  return Array.from({ length: SIMULATED }, (_, seed) => {
    const file = join(folder, `${shape}-${seed}.fits`);
    writeFileSync(file, writeFits(simulateSource({ shape, seed })));
    return file;
  });
}
