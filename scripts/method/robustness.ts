// What the shipped model alerts on, and what moves a rarity: node dist/scripts/method/robustness.js DATA
import { join } from 'node:path';
import { Detector, loadModel, quantile, Random } from '#detector';
import type { SkyImage } from '#imaging';
import { simulateNoise, simulateSource, type Shape, type SourceOptions } from '#simulator';
import { dataFolder, imagesOf, readClasses } from '../labelled-images.js';
import { mirrored, shifted, turned } from './moves.js';
import { realNoise } from './real-noise.js';
import { percent, printHeader, printRow, seedsUpTo } from './report.js';

const SEEDS = seedsUpTo(300);

const detector = new Detector(await loadModel());
const random = new Random(1);
const valid = await readClasses(join(dataFolder(), 'first-fits', 'valid'));
const galaxies = imagesOf(valid, 'FRI', 'FRII', 'Bent');
const noiseMaps = realNoise(galaxies);

const inRealNoise = (shape: Shape, options: Partial<SourceOptions> = {}): SkyImage[] =>
  SEEDS.map((seed) => simulateSource({ shape, seed, noise: random.pick(noiseMaps), ...options }));

function printAlerts(name: string, images: readonly SkyImage[]): void {
  const alerts = images
    .map((image) => detector.assess(image))
    .filter((one) => 'alert' in one && one.alert);
  printRow([
    name,
    `${images.length}`,
    `${alerts.length} (${percent(alerts.length / images.length)})`,
  ]);
}

function rarity(image: SkyImage): number {
  const assessment = detector.assess(image);
  return assessment.status === 'scored' ? assessment.rarity : 0;
}

function printChanges(name: string, pairs: readonly SkyImage[][]): void {
  const rarities = pairs.map((pair) => pair.map(rarity));
  const cells = [rarities, rarities.filter(([before]) => before > 0.9)].flatMap((some) => {
    const changes = some.map(([before, after]) => Math.abs(after - before));
    return [0.5, 0.95].map((share) => quantile(changes, share).toFixed(3));
  });
  printRow([name, ...cells]);
}

printHeader(['cutouts', 'count', 'alerts']);
const compact: SkyImage[] = [];
for (const split of ['train', 'valid']) {
  compact.push(...imagesOf(await readClasses(join(dataFolder(), 'first-png', split)), 'Compact'));
}
printAlerts('Compact sources of first-png', compact);
printAlerts('real noise', noiseMaps);
printAlerts(
  'simulated noise',
  SEEDS.map((seed) => simulateNoise({ seed })),
);
for (const shape of ['compact', 'frii'] as const) {
  printAlerts(`${shape}, 5,000σ`, inRealNoise(shape, { peakSnr: 5000 }));
  printAlerts(`${shape}, with a neighbour`, inRealNoise(shape, { neighbour: true }));
}
for (const shape of ['fri', 'bent', 'x-shaped', 'ring'] as const)
  printAlerts(shape, inRealNoise(shape));

printHeader(['change', 'median', '95th percentile', 'top tenth: median', 'top tenth: 95th']);
const moves: Record<string, (image: SkyImage) => SkyImage> = {
  'turned by any angle': (image) => turned(image, random.uniform(0, 2 * Math.PI)),
  mirrored,
  'shifted by 3 pixels': (image) =>
    shifted(
      image,
      ...random.pick<[number, number]>([
        [3, 0],
        [-3, 0],
        [0, 3],
        [0, -3],
      ]),
    ),
};
for (const [name, move] of Object.entries(moves)) {
  printChanges(
    name,
    galaxies.map((image) => [image, move(image)]),
  );
}
const shapes: Shape[] = ['compact', 'fri', 'frii', 'bent', 'x-shaped', 'ring'];
const atTwoScales = SEEDS.slice(0, 180).map((seed) =>
  [1.8, 1].map((pixelArcsec) =>
    simulateSource({ shape: shapes[seed % shapes.length], seed, pixelArcsec }),
  ),
);
printChanges('simulated at 1″ pixels, not 1.8″', atTwoScales);
