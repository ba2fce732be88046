/** Scores of ordinary and of anomalous sources. Higher is more unusual, and anomalies are positives. */
export interface Scores {
  readonly normal: readonly number[];
  readonly anomalous: readonly number[];
}

/** A cutout with no source can never alert, so it ranks below every other and is never flagged. */
export const EMPTY_SCORE = -Infinity;

/** What is flagged at or above one score. */
export interface RocPoint {
  readonly score: number;
  readonly falseAlarms: number;
  readonly hits: number;
}

export interface ThresholdMetrics {
  readonly gMean: number;
  readonly precision: number;
  readonly recall: number;
  readonly specificity: number;
}

/** One point for each distinct score, highest first: tied sources are flagged together. */
export function rocPoints(scores: Scores): RocPoint[] {
  const normal = Float64Array.from(scores.normal).sort().reverse();
  const anomalous = Float64Array.from(scores.anomalous).sort().reverse();
  if (Number.isNaN(normal[0]) || Number.isNaN(anomalous[0])) throw new RangeError('A score is NaN');

  const points: RocPoint[] = [];
  let [falseAlarms, hits] = [0, 0];
  while (falseAlarms < normal.length || hits < anomalous.length) {
    const score = Math.max(normal[falseAlarms] ?? -Infinity, anomalous[hits] ?? -Infinity);
    while (normal[falseAlarms] === score) falseAlarms++;
    while (anomalous[hits] === score) hits++;
    points.push({ score, falseAlarms, hits });
  }
  return points;
}

function sumOverSteps(points: RocPoint[], term: (from: RocPoint, to: RocPoint) => number): number {
  const origin = { score: Infinity, falseAlarms: 0, hits: 0 };
  return points.reduce((sum, point, index) => sum + term(points[index - 1] ?? origin, point), 0);
}

/** The chance that an anomaly scores above an ordinary source. A tie counts half. */
export function rocAuc(scores: Scores, points = rocPoints(scores)): number {
  const area = sumOverSteps(
    points,
    (from, to) => ((to.falseAlarms - from.falseAlarms) * (from.hits + to.hits)) / 2,
  );
  return area / (scores.normal.length * scores.anomalous.length);
}

/** The mean of the precision at each anomaly's score, without interpolation. */
export function averagePrecision(scores: Scores, points = rocPoints(scores)): number {
  const sum = sumOverSteps(
    points,
    (from, to) => ((to.hits - from.hits) * to.hits) / (to.hits + to.falseAlarms),
  );
  return sum / scores.anomalous.length;
}

/** The best recall of any threshold that flags at most this share of the ordinary sources. */
export function recallAtFalseAlarms(
  scores: Scores,
  falseAlarmRate: number,
  points = rocPoints(scores),
): number {
  const last = points.findLast(
    ({ score, falseAlarms }) =>
      score > EMPTY_SCORE && falseAlarms / scores.normal.length <= falseAlarmRate,
  );
  return (last?.hits ?? 0) / scores.anomalous.length;
}

/** A source is flagged when its score is above the threshold. With none flagged, precision is 0. */
export function metricsAtThreshold(scores: Scores, threshold: number): ThresholdMetrics {
  const hits = scores.anomalous.filter((score) => score > threshold).length;
  const falseAlarms = scores.normal.filter((score) => score > threshold).length;
  const recall = hits / scores.anomalous.length;
  const specificity = 1 - falseAlarms / scores.normal.length;
  const precision = hits === 0 ? 0 : hits / (hits + falseAlarms);
  return { gMean: Math.sqrt(recall * specificity), precision, recall, specificity };
}

/** The threshold with the highest G-mean, halfway between the two scores that it parts. */
export function bestThreshold(scores: Scores): number {
  const points = rocPoints(scores).filter((point) => point.score > EMPTY_SCORE);
  if (points.length === 0) throw new RangeError('No source has a score to set a threshold by');
  const merits = points.map((point) => point.hits * (scores.normal.length - point.falseAlarms));
  const best = merits.reduce((top, merit, index) => (merit > merits[top] ? index : top), 0);
  const below = points[best + 1]?.score ?? points[best].score - 1e-6;
  return (points[best].score + below) / 2;
}

/** How many anomalies are among the highest scores. Ties at the cut count against them. */
export function anomaliesInTop(scores: Scores, count: number): number {
  const points = rocPoints(scores);
  const within = points.findLast(({ hits, falseAlarms }) => hits + falseAlarms <= count);
  const beyond = points.find(({ hits, falseAlarms }) => hits + falseAlarms > count);
  return Math.max(within?.hits ?? 0, beyond ? count - beyond.falseAlarms : 0);
}
