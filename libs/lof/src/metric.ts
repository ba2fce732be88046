export const METRICS = ['euclidean', 'manhattan', 'cosine'] as const;

export type Metric = (typeof METRICS)[number];

export function distance(metric: Metric, a: Float32Array, b: Float32Array): number {
  let [sum, aa, bb] = [0, 0, 0];
  if (metric === 'manhattan') {
    for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] - b[i]);
    return sum;
  }
  if (metric === 'euclidean') {
    for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
    return Math.sqrt(sum);
  }
  for (let i = 0; i < a.length; i++) {
    sum += a[i] * b[i];
    aa += a[i] * a[i];
    bb += b[i] * b[i];
  }
  return Math.max(0, 1 - sum / (Math.sqrt(aa * bb) || 1));
}
