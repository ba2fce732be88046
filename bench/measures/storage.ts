import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '#common';
import { Detector, loadModel, mean, quantile } from '#detector';
import { History } from '#history';
import { packPixels, readImage, type SkyImage, unpackPixels, writeFits } from '#imaging';
import type { Score } from '#messages';
import { simulateSource } from '#simulator';
import type { Figure } from '../figure.js';
import { cutoutFiles } from '../support/data.js';
import { withScratch } from '../support/deployment.js';
import { scoreOf } from '../support/score-of.js';

const POINTS_PER_GALAXY = 4;
const STREAM = { sources: 120_000, retained: 20_000, perPass: 2000, alertEvery: 100 };
/** It cleans as 0.1.0 did. */
const RELEASED_MODEL = packageFile('test/fixtures/model-v1/survey.model');

/** What the kept pixels cost and how well they serve, and whether retention bounds the disk. */
export async function measure(): Promise<Figure[]> {
  const detector = new Detector(await loadModel());
  const released = new Detector(await loadModel(RELEASED_MODEL));
  const files = cutoutFiles('test').map((path) => readFileSync(path));
  const galaxies = await Promise.all(files.map((file) => readImage(file)));
  const points = Array.from({ length: POINTS_PER_GALAXY * files.length }, (_, seed) =>
    writeFits(simulateSource({ shape: 'compact', seed })),
  );
  const mix: Score[] = [];
  for (const file of [...files, ...points]) mix.push(await scoreOf(detector, 'source', file));

  const fromPixels = (image: SkyImage): SkyImage =>
    unpackPixels(packPixels(image, detector.assess(image)));
  const fromCleaned = (image: SkyImage): SkyImage => {
    const found = released.assess(image);
    if (found.status === 'empty') return image;
    return { ...found.cleaned, pixelArcsec: found.pixelArcsec, beamArcsec: found.beamArcsec };
  };
  return [
    {
      measure: 'kept pixels, FIRST galaxies with four points to each',
      value: mean(mix.map(({ pixels }) => pixels?.length ?? 0)) / 1000,
      unit: 'kB a source',
      target: { atMost: 10 },
    },
    ...rarityChange('kept pixels', detector, galaxies, fromPixels),
    ...rarityChange('the cleaned image of 0.1.0', detector, galaxies, fromCleaned),
    await diskUnderRetention(mix),
  ];
}

/** A source that is lost counts as the largest change that there can be. */
function rarityChange(
  name: string,
  detector: Detector,
  images: readonly SkyImage[],
  stored: (image: SkyImage) => SkyImage,
): Figure[] {
  const changes = images.flatMap((image) => {
    const [before, after] = [detector.assess(image), detector.assess(stored(image))];
    if (before.status === 'empty') return [];
    return after.status === 'empty' ? 1 : Math.abs(after.rarity - before.rarity);
  });
  return [50, 95].map((percent) => ({
    measure: `change of rarity, described from ${name}, p${percent}`,
    value: quantile(changes, percent / 100),
    unit: '',
  }));
}

function diskUnderRetention(mix: readonly Score[]): Promise<Figure> {
  const { sources, retained, perPass, alertEvery } = STREAM;
  const sourceAt = (n: number): Score => ({
    ...mix[n % mix.length],
    observationId: `${n}`,
    scoredAt: new Date(n),
    alert: n % alertEvery === 0,
  });
  return withScratch(async (folder) => {
    const history = await History.open(folder);
    const sizesMb: number[] = [];
    for (let first = 0; first < sources; first += perPass) {
      await history.store({
        scores: Array.from({ length: perPass }, (_, i) => sourceAt(first + i)),
      });
      await history.retention.prune({ rows: new Date(first + perPass - retained) });
      sizesMb.push(statSync(join(folder, 'history.duckdb')).size / 1e6);
    }
    await history.close();
    return {
      measure: `largest database over ${sources} sources, retaining ${retained}`,
      value: Math.max(...sizesMb),
      unit: 'MB',
      baseline: {
        name: 'over the first half',
        value: Math.max(...sizesMb.slice(0, sizesMb.length / 2)),
      },
      target: { atMost: 1.15 },
    };
  });
}
