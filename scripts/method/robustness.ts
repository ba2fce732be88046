// What the shipped model alerts on, and what moves its ranking: node dist/scripts/method/robustness.js DATA
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  type Assessment,
  Detector,
  loadModel,
  mean,
  quantile,
  Random,
  type ScoredAssessment,
} from '#detector';
import { crop, frame, type SkyImage, writeFits } from '#imaging';
import {
  type Shape,
  simulateField,
  simulateNoise,
  simulateSource,
  type SourceOptions,
} from '#simulator';
import { withScratch } from '../../bench/support/deployment.js';
import { runCli } from '../../bench/support/processes.js';
import { dataFolder, imagesOf, readClasses, readFolder } from '../labelled-images.js';
import { percent, printHeader, printRow, rankCorrelation } from './report.js';

/** Far from the seeds of the tests, and of any that a setting was chosen on. */
const FIRST_SEED = 700_000;
const COUNT = 200;

const detector = new Detector(await loadModel());
const random = new Random(FIRST_SEED);
const logUniform = (low: number, high: number): number => low * (high / low) ** random.next();
const isScored = (one: Assessment): one is ScoredAssessment => one.status === 'scored';

function simulated(
  options: (index: number) => Omit<SourceOptions, 'seed'>,
  count = COUNT,
): Assessment[] {
  return Array.from({ length: count }, (_, i) =>
    detector.assess(simulateSource({ seed: FIRST_SEED + i, ...options(i) })),
  );
}

function printAlerts(name: string, assessments: readonly Assessment[]): void {
  const alerts = assessments.filter(isScored).filter(({ alert }) => alert);
  const kinds = alerts.map(({ explanation }) => explanation?.resembles ?? 'none');
  const shareOf = (kind: string): number =>
    kinds.filter((one) => one === kind).length / kinds.length;
  const [usual] = kinds.toSorted((a, b) => shareOf(b) - shareOf(a));
  const empty = assessments.length - assessments.filter(isScored).length;
  const named = usual ? `${usual}, ${percent(shareOf(usual))}` : '';
  printRow([
    name,
    `${assessments.length}`,
    `${empty}`,
    percent(alerts.length / assessments.length),
    named,
  ]);
}

function printAlertTable(nvss: readonly SkyImage[]): void {
  printHeader(['cutouts', 'count', 'empty', 'alert', 'alerts are named']);
  const plain = (index: number): Shape => (index % 2 ? 'compact' : 'double');
  printAlerts(
    'NVSS',
    nvss.map((image) => detector.assess(image)),
  );
  const stripped = nvss.map(({ width, height, pixels, pixelArcsec }) =>
    detector.assess({ width, height, pixels, pixelArcsec }),
  );
  printAlerts('NVSS with no beam given', stripped);
  printAlerts(
    'noise',
    Array.from({ length: COUNT }, (_, i) =>
      detector.assess(simulateNoise({ seed: FIRST_SEED + i })),
    ),
  );
  printAlerts(
    'sidelobes of 0.5% to 5%',
    simulated((i) => ({
      shape: plain(i),
      peakSnr: logUniform(100, 3000),
      sidelobes: logUniform(0.005, 0.05),
    })),
  );
  printAlerts(
    'stripes of 2σ to 10σ',
    simulated((i) => ({
      shape: plain(i),
      peakSnr: logUniform(50, 600),
      stripeSigmas: random.uniform(2, 10),
    })),
  );
  printAlerts(
    'one to three neighbours',
    simulated((i) => ({ shape: plain(i), closeNeighbours: 1 + (i % 3) })),
  );
  const shapes = [
    'frii',
    'bent',
    'x-shaped',
    'ring',
    'faint-circle',
    'spiral',
    'zigzag',
    'three-armed',
    'ribbed',
    'rosette',
  ] as const;
  for (const shape of shapes)
    printAlerts(
      shape,
      simulated(() => ({ shape })),
    );
  printAlerts(
    'x-shaped, 5 times as large',
    simulated(() => ({ shape: 'x-shaped', magnification: 5, sizePx: 600 }), 40),
  );

  const beams = stripped
    .filter(isScored)
    .map(({ beamArcsec = NaN }) => Math.abs(beamArcsec / 45 - 1));
  console.log(
    `\nNVSS beams estimated within 20%: ${percent(beams.filter((error) => error < 0.2).length / nvss.length)}`,
  );
}

function croppedToSource(image: SkyImage): SkyImage {
  const mask = detector.illustrate(image)?.mask.pixels ?? [];
  const lit = [...mask.keys()].filter((at) => mask[at] > 0);
  if (lit.length === 0) return image;
  const [columns, rows] = [
    lit.map((at) => at % image.width),
    lit.map((at) => Math.floor(at / image.width)),
  ];
  const [left, top] = [Math.min(...columns), Math.min(...rows)];
  return {
    ...image,
    ...crop(image, {
      left,
      top,
      width: Math.max(...columns) - left + 1,
      height: Math.max(...rows) - top + 1,
    }),
  };
}

function movedBy(image: SkyImage, arcsec: number): SkyImage {
  const [px, angle] = [arcsec / image.pixelArcsec!, random.uniform(0, 2 * Math.PI)];
  return {
    ...image,
    target: [
      (image.width - 1) / 2 + px * Math.cos(angle),
      (image.height - 1) / 2 + px * Math.sin(angle),
    ],
  };
}

function printChanges(sets: Record<string, readonly SkyImage[]>): void {
  const changes: Record<string, (image: SkyImage) => SkyImage> = {
    'cropped to its bounding box': croppedToSource,
    'padded with blanks': (image) => ({
      ...image,
      ...frame(image, 2 * Math.max(image.width, image.height) + 1),
    }),
    'position moved by 2″': (image) => movedBy(image, 2),
  };
  const scoreOf = (image: SkyImage): number => [detector.assess(image)].find(isScored)?.score ?? 0;
  printHeader(['rank correlation', ...Object.keys(sets)]);
  for (const [name, change] of Object.entries(changes)) {
    const cells = Object.values(sets).map((images) =>
      rankCorrelation(images.map(scoreOf), images.map(change).map(scoreOf)),
    );
    printRow([name, ...cells.map((value) => value.toFixed(3))]);
  }
}

function printFluxes(): void {
  printHeader(['flux, peak above 20σ', 'within 10%', 'median ratio']);
  for (const shape of ['compact', 'double', 'frii', 'fri', 'x-shaped'] as const) {
    const ratios = Array.from({ length: COUNT }, (_, i) => {
      const options = { shape, seed: FIRST_SEED + i, peakSnr: logUniform(20, 2000) };
      const { pixels, beamArcsec, pixelArcsec } = simulateSource({ ...options, noise: false });
      const beamAreaPx = (Math.PI / (4 * Math.LN2)) * (beamArcsec! / pixelArcsec!) ** 2;
      const trueJy = (mean(pixels) * pixels.length) / beamAreaPx;
      return ([detector.assess(simulateSource(options))].find(isScored)?.fluxJy ?? 0) / trueJy;
    });
    printRow([
      shape,
      percent(mean(ratios.map((ratio) => Number(Math.abs(ratio - 1) < 0.1)))),
      quantile(ratios, 0.5).toFixed(3),
    ]);
  }
}

async function printFields(): Promise<void> {
  printHeader(['score --find-sources', 'sources', 'alerts']);
  const print = async (name: string, path: string): Promise<void> => {
    const stdout = await runCli(['score', path, '--find-sources', '--format', 'jsonl']);
    const rows = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line) as { alert: boolean });
    printRow([name, `${rows.length}`, `${rows.filter(({ alert }) => alert).length}`]);
  };
  await print('NVSS', join(dataFolder(), 'nvss'));
  await withScratch(async (folder) => {
    const field = simulateField({ seed: FIRST_SEED, sizePx: 4600, beamsPerSource: 200 });
    await writeFile(join(folder, 'field.fits'), writeFits(field));
    await print('points and doubles, one to 200 beams', folder);
  });
}

const imagesIn = async (folder: string, step = 1): Promise<SkyImage[]> =>
  (await readFolder(join(dataFolder(), folder), '', step)).map(({ image }) => image);
const first = imagesOf(
  await readClasses(join(dataFolder(), 'first-fits', 'valid')),
  'FRI',
  'FRII',
  'Bent',
);
printChanges({
  'first-fits/valid': first,
  'mgcls/train, one in ten': await imagesIn('mgcls/train', 10),
});
printFluxes();
await printFields();
printAlertTable(await imagesIn('nvss'));
