import type { Matrix } from '#lof';
import { scoreAt, type Calibration } from '../learning/calibration.js';
import type { Label, LabelledSample } from '../model/samples.js';
import { columnSpreads, nthSmallest, stack } from '../statistics.js';

/** What labels have taught: around each labelled source, a factor on the scores. */
export interface Lessons {
  readonly descriptors: Matrix;
  /** Puts the entries of a descriptor on one scale. */
  readonly scales: Float32Array;
  /** The squared distance out to which each lesson holds. */
  readonly reaches: Float32Array;
  /** The logarithm of the factor that each asks for. */
  readonly gains: Float32Array;
}

interface Classroom {
  /** The score before any lesson, and its calibration. */
  readonly scoreOf: (descriptor: Float32Array) => number;
  readonly calibration: Calibration;
  /** A sample of the stream, which tells how far "alike" reaches around each label. */
  readonly stream: readonly Float32Array[];
}

/** Each costs about 0.1 µs a source, for every entry of the descriptor. */
const MAX_LESSONS = 500;
const MAX_STREAM_SOURCES = 2000;
/** A lesson reaches about as far as this share of the stream: what the default rate lets alert. */
const ALIKE_SHARE = 0.01;
const MIN_ALIKE_SOURCES = 10;
/** The rarity that a label asks for: at most this, or for an interesting source at least. */
const WANTED_RARITY: Record<Label, number> = { artefact: 0.5, ordinary: 0.9, interesting: 0.995 };
/** The weight of "no change", against 1 for a lesson at its own place. */
const DOUBT = 0.2;

/** The newest labels come last. Undefined if there are none. */
export function learnLessons(
  labelled: readonly LabelledSample[],
  { scoreOf, calibration, stream }: Classroom,
): Lessons | undefined {
  if (labelled.length === 0) return undefined;
  const taught = labelled.slice(-MAX_LESSONS);
  const others = stack(stream.slice(0, MAX_STREAM_SOURCES));
  const scales = Float32Array.from(columnSpreads(others), (spread) =>
    spread > 0 ? 1 / spread : 0,
  );
  const alike = Math.min(Math.max(ALIKE_SHARE * others.rows, MIN_ALIKE_SOURCES), others.rows - 1);
  const reaches = Float32Array.from(taught, ({ descriptor }) =>
    nthSmallest(squaredDistances(others, descriptor, scales), alike),
  );
  const gains = Float32Array.from(taught, ({ descriptor, label }) => {
    const gain = Math.log(scoreAt(calibration, WANTED_RARITY[label]) / scoreOf(descriptor));
    return label === 'interesting' ? Math.max(gain, Math.LN2 / 2) : Math.min(gain, 0);
  });
  return { descriptors: stack(taught.map(({ descriptor }) => descriptor)), scales, reaches, gains };
}

/** The factor on a source's score: the nearby lessons' weighted mean, fading to 1 away from them. */
export function factorFrom(lessons: Lessons | undefined, descriptor: Float32Array): number {
  if (!lessons) return 1;
  const { descriptors, scales, reaches, gains } = lessons;
  let [sum, weights] = [0, DOUBT];
  squaredDistances(descriptors, descriptor, scales).forEach((squared, i) => {
    const weight = Math.exp(-2 * (squared / (reaches[i] || 1e-12)) ** 2);
    sum += weight * gains[i];
    weights += weight;
  });
  return Math.exp(sum / weights);
}

function squaredDistances(
  { rows, columns, values }: Matrix,
  point: Float32Array,
  scales: Float32Array,
): Float32Array {
  const distances = new Float32Array(rows);
  for (let row = 0, at = 0; row < rows; row++) {
    let sum = 0;
    for (let column = 0; column < columns; column++, at++) {
      const difference = (values[at] - point[column]) * scales[column];
      sum += difference * difference;
    }
    distances[row] = sum;
  }
  return distances;
}
