import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { packageFile } from '#common';
import { parseLines } from '../../../test/support/cli.js';
import { writeCutouts } from '../../../test/support/cutout-files.js';
import { scratchFolder } from '../../../test/support/scratch.js';
import * as library from './index.js';

it('exports these names, which users rely on', () => {
  expect(Object.keys(library).sort()).toEqual([
    'Detector',
    'ImageError',
    'MessageDecoder',
    'MessageError',
    'RegistryUnavailableError',
    'encodeAlert',
    'encodeCutout',
    'loadModel',
    'observationId',
    'readImage',
    'saveModel',
    'summariseModel',
    'trainModel',
  ]);
});

it('runs the example, which finds a ring rarer than the doubles that it learnt from', async () => {
  const ordinary = writeCutouts(150, { mix: { fri: 1, frii: 1 } });
  const double = join(writeCutouts(1, { seed: 2, mix: { frii: 1 } }), 'sim-2-000001.fits');
  const ring = join(writeCutouts(1, { seed: 3, mix: { ring: 1 } }), 'sim-3-000001.fits');
  const modelFile = join(scratchFolder(), 'doubles.model');

  const example = packageFile('dist/examples/train-and-score.js');
  const args = [example, ordinary, modelFile, double, ring];
  const rows = parseLines((await promisify(execFile)(process.execPath, args)).stdout);

  expect(rows).toMatchObject([
    { id: 'sim-2-000001.fits', nearest: expect.stringMatching(/^sim-1-/) },
    { id: 'sim-3-000001.fits' },
  ]);
  expect(rows[1].rarity).toBeGreaterThan(rows[0].rarity);
  expect(library.summariseModel(await library.loadModel(modelFile)).recipe).toBe('survey');
});
