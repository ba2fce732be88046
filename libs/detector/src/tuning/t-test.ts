import { mean } from '../statistics.js';

export function sampleSpread(values: readonly number[]): number {
  const centre = mean(values);
  const squares = values.reduce((sum, value) => sum + (value - centre) ** 2, 0);
  return Math.sqrt(squares / (values.length - 1));
}

/** For an even number of degrees of freedom, Student's distribution is a finite series. */
function upperTail(t: number, evenDegrees: number): number {
  const angle = Math.atan(t / Math.sqrt(evenDegrees));
  let [series, term] = [0, 1];
  for (let order = 2; order <= evenDegrees; order += 2) {
    series += term;
    term *= (Math.cos(angle) ** 2 * (order - 1)) / order;
  }
  return Math.max(0, (1 - Math.sin(angle) * series) / 2);
}

/** Student's right-tailed test on two samples of one size: a small p says `higher` is the higher. */
export function rightTailedP(higher: readonly number[], lower: readonly number[]): number {
  const difference = mean(higher) - mean(lower);
  const error = Math.hypot(sampleSpread(higher), sampleSpread(lower)) / Math.sqrt(higher.length);
  return upperTail(difference === 0 ? 0 : difference / error, 2 * higher.length - 2);
}
