import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { widthBaseline } from '#detector';
import { clean, estimateNoise, readImage, type SkyImage } from '#imaging';
import { describeWith, realData } from '../../../test/support/needs.js';
import { simulateSource } from './source.js';

function quartiles(values: number[]) {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return [0.25, 0.5, 0.75].map((share) => sorted[Math.floor(share * sorted.length)]);
}

function traitsOf(images: SkyImage[]) {
  const width = widthBaseline(images.slice(0, 5), 0.5);
  const peakSnr = (image: SkyImage) =>
    image.pixels.reduce((a, b) => (b > a ? b : a), 0) / estimateNoise(image).spread;
  const areaPx = (image: SkyImage) => clean(image)?.pixels.filter((value) => value > 0).length ?? 0;
  return {
    peakSnr: quartiles(images.map(peakSnr)),
    areaPx: quartiles(images.map(areaPx)),
    widthPx: quartiles(images.map((image) => width.score(image))),
  };
}

describeWith(['data'], "simulated sources, beside FIRST's", () => {
  it.each(['fri', 'frii'] as const)('have the brightness and size of %s', async (shape) => {
    const folder = realData('data', 'first-fits', 'train', shape.toUpperCase());
    const files = readdirSync(folder)
      .sort()
      .filter((_, index) => index % 2 === 0);
    const images = await Promise.all(
      files.map((file) => readImage(readFileSync(`${folder}/${file}`))),
    );
    const real = traitsOf(images);
    const simulated = traitsOf(
      files.map((_, seed) => simulateSource({ shape, seed, neighbour: seed % 3 === 0 })),
    );

    for (const trait of ['peakSnr', 'areaPx', 'widthPx'] as const) {
      const factors = real[trait].map((value, i) =>
        Math.exp(Math.abs(Math.log(simulated[trait][i] / value))),
      );
      expect(factors[1], `median ${trait}`).toBeLessThan(1.25);
      expect(Math.max(...factors), `quartiles of ${trait}`).toBeLessThan(1.7);
    }
  });
});
