import type { Header } from '../fits/header.js';
import type { Point } from './projections.js';

/** The Simple Imaging Polynomial: terms added to a pixel's offset from the reference. */
export type Distortion = readonly { axis: 'A' | 'B'; p: number; q: number; factor: number }[];

const TERM = /^([AB])_(\d)_(\d)$/;
const MAX_ITERATIONS = 50;
const TOLERANCE_PX = 1e-7;

export function readDistortion(header: Header): Distortion {
  if (header.text('A_ORDER') === undefined) return [];
  return header.keywords().flatMap((keyword) => {
    const [, axis, p, q] = TERM.exec(keyword) ?? [];
    if (axis !== 'A' && axis !== 'B') return [];
    return [{ axis, p: Number(p), q: Number(q), factor: header.number(keyword) ?? 0 }];
  });
}

export function distort(terms: Distortion, offset: Point): Point {
  if (terms.length === 0) return offset;
  const [u, v] = offset;
  const moved = { A: u, B: v };
  for (const { axis, p, q, factor } of terms) moved[axis] += factor * u ** p * v ** q;
  return [moved.A, moved.B];
}

/** Undefined far from the image, where the polynomial has no inverse. */
export function undistort(terms: Distortion, target: Point): Point | undefined {
  if (terms.length === 0) return target;
  let guess = target;
  for (let i = 0; i < MAX_ITERATIONS; i++) {
    const [u, v] = distort(terms, guess);
    const [du, dv] = [target[0] - u, target[1] - v];
    if (Math.hypot(du, dv) < TOLERANCE_PX) return guess;
    guess = [guess[0] + du, guess[1] + dv];
  }
  return undefined;
}
