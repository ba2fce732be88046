import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { Detector, loadModel, Random } from '#detector';
import type { Batch } from '#history';
import type { Alert, Score } from '#messages';
import { cutoutFiles } from './data.js';
import { scoreOf } from './score-of.js';

const ALERT_RATE = 0.01;
const JITTER = 0.02;
const JITTER_VALUES = 2 ** 20;

interface Template {
  score: Score;
  image: Buffer;
}

/** Endless results made from those of real cutouts, varied so that no two compress together. */
export class ScoreStream {
  private readonly random = new Random(1);
  private readonly jitter = Float32Array.from({ length: JITTER_VALUES }, () =>
    this.random.normal(1, JITTER),
  );
  private count = 0;

  private constructor(private readonly templates: Template[]) {}

  static async create(): Promise<ScoreStream> {
    const detector = new Detector(await loadModel());
    const templates: Template[] = [];
    for (const file of cutoutFiles('test')) {
      const image = await readFile(file);
      const score = await scoreOf(detector, file, image);
      if (score.status === 'scored') templates.push({ score, image });
    }
    return new ScoreStream(templates);
  }

  nextBatch(size: number): Batch {
    const batch = { scores: [] as Score[], alerts: [] as Alert[] };
    const keys = randomBytes(16 * size);
    for (let i = 0; i < size; i++) {
      const { score: template, image } = this.random.pick(this.templates);
      const score = this.vary(template, keys.toString('hex', 16 * i, 16 * (i + 1)));
      batch.scores.push(score);
      if (score.alert)
        batch.alerts.push({ ...score, alertId: score.observationId, threshold: 2, image });
    }
    return batch;
  }

  private vary(template: Score, observationId: string): Score & { score: number; rarity: number } {
    const { random, jitter } = this;
    const rarity = random.next();
    const start = random.integer(JITTER_VALUES / 2);
    const jittered = (value: number): number => value * jitter[random.integer(JITTER_VALUES)];
    return {
      ...template,
      observationId,
      id: `source-${++this.count}`,
      ra: random.uniform(0, 360),
      dec: random.uniform(-10, 65),
      scoredAt: new Date(),
      score: 1 + rarity ** 8,
      rarity,
      alert: rarity > 1 - ALERT_RATE,
      descriptor: template.descriptor!.map((value, i) => value * jitter[start + i]),
      neighbours: template.neighbours.map((one) => ({ ...one, distance: jittered(one.distance) })),
      departures: template.departures.map((one) => ({
        ...one,
        value: jittered(one.value),
        expected: jittered(one.expected),
        sigmas: jittered(one.sigmas),
      })),
    };
  }
}
