import { describe, expect, it } from 'vitest';
import { clean } from '#imaging';
import { type Shape, simulateNoise, simulateSource } from '#simulator';
import { describeWith } from '../../../../test/support/needs.js';
import { askPython } from '../../../../test/support/python.js';
import { pcaBaseline, widthBaseline } from './methods.js';
import { EMPTY_SCORE, rocAuc } from './metrics.js';
import { principalAxes, project, toSparse } from './pixel-pca.js';

const sources = (shape: Shape, count: number, firstSeed = 0, sizePx = 150) =>
  Array.from({ length: count }, (_, i) => simulateSource({ shape, sizePx, seed: firstSeed + i }));

describe.each([
  ['PCA', pcaBaseline],
  ['width', widthBaseline],
])('the %s baseline', (_, fit) => {
  const training = sources('frii', 80);
  const method = fit(training, 0.25);
  const scoresOf = (images: typeof training) => images.map((image) => method.score(image));

  it('ranks rings above doubles', () => {
    const normal = scoresOf(sources('frii', 30, 100));
    expect(rocAuc({ normal, anomalous: scoresOf(sources('ring', 15)) })).toBeGreaterThan(0.8);
  });

  it('flags about the contamination share of its training sources', () => {
    const flagged = scoresOf(training).filter((score) => score > method.threshold);
    expect(Math.abs(flagged.length - 20)).toBeLessThanOrEqual(5);
  });

  it('gives a blank cutout no score, and cannot be fitted on such', () => {
    const blank = simulateNoise({ seed: 1 });
    blank.pixels.fill(NaN);
    expect(method.score(blank)).toBe(EMPTY_SCORE);
    expect(() => fit([blank, blank], 0.25)).toThrow('at least 2');
  });
});

describe('widthBaseline', () => {
  it('measures a source alike at any angle and pixel size, and with a neighbour', () => {
    const method = widthBaseline(sources('frii', 5), 0.25);
    const source = { shape: 'ring', seed: 2, peakSnr: 100 } as const;
    const width = method.score(simulateSource(source));
    for (const change of [{ angleDegrees: 40 }, { pixelArcsec: 1 }, { neighbour: true }]) {
      expect(method.score(simulateSource({ ...source, ...change })) / width).toBeCloseTo(1, 1);
    }
  });
});

describe('principalAxes', () => {
  it('finds no more axes than the images span', () => {
    const [a, b, c] = sources('fri', 3, 0, 40).map(toSparse);
    expect(principalAxes([a, b, c, a, b], 40 ** 2, 10)).toHaveLength(2);
  });
});

describeWith(['python'], 'principalAxes, beside scikit-learn', () => {
  it('gives the same distances between images', () => {
    const images = sources('fri', 60, 0, 60).flatMap((image) => clean(image) ?? []);
    const axes = principalAxes(images.map(toSparse), 60 ** 2, 5);
    const [first, ...others] = images.map((image) => project(toSparse(image), axes));
    const distances = others.map((point) => Math.hypot(...point.map((x, i) => x - first[i])));

    const expected = askPython(
      `import numpy, sklearn.decomposition
points = sklearn.decomposition.PCA(5, svd_solver='full').fit_transform(given)
answer = numpy.linalg.norm(points[1:] - points[0], axis=1).tolist()`,
      images.map(({ pixels }) => [...pixels]),
    );
    expect(distances).toEqual(expected.map((distance: number) => expect.closeTo(distance, 2)));
  });
});
