import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { configureFilter, Describer, normalise } from '#cosfire';
import { RECIPES } from '#detector';
import { clean, readImage } from '#imaging';
import { fitLof, LofScorer, METRICS } from '#lof';
import { describeWith, realData } from './support/needs.js';

describeWith(['data'], 'against the NumPy and scikit-learn reference', () => {
  const readReference = (name: string) =>
    JSON.parse(readFileSync(realData('reference', name), 'utf8'));
  const { prototypes, filters } = readReference('filters.json');
  const { cutouts, lof } = readReference('expected.json');
  const settings = RECIPES.paper.cosfire;
  const cleaned = async (file: string) =>
    clean(await readImage(readFileSync(realData('data/first-fits', file))))!;

  it('keeps the same pixels and gives the same descriptors', async () => {
    const describer = new Describer({ settings, filters });
    expect(cutouts).toHaveLength(60);
    for (const { file, sourcePixels, descriptor } of cutouts) {
      const source = await cleaned(file);
      expect(source.pixels.filter((value) => value > 0).length, file).toBe(sourcePixels);
      const errors = normalise(describer.respond(source)).map((value, i) =>
        Math.abs(value - descriptor[i]),
      );
      expect(Math.max(...errors), file).toBeLessThan(1e-5);
    }
  });

  it('configures the same filters from the same prototypes', async () => {
    const configured = [];
    for (const file of prototypes) configured.push(configureFilter(await cleaned(file), settings));
    expect(configured).toEqual(filters);
  });

  it.each(METRICS)('gives the same %s outlier factors', (metric) => {
    const descriptors: number[][] = cutouts.map(
      (cutout: { descriptor: number[] }) => cutout.descriptor,
    );
    const references = {
      rows: 40,
      columns: 180,
      values: Float32Array.from(descriptors.slice(0, 40).flat()),
    };
    const scorer = new LofScorer(fitLof(references, { neighbours: 9, metric }));
    const errors = descriptors
      .slice(40)
      .map((descriptor, i) =>
        Math.abs(scorer.score(Float32Array.from(descriptor)).score / lof[metric].scores[i] - 1),
      );
    expect(Math.max(...errors)).toBeLessThan(1e-5);
  });
});
