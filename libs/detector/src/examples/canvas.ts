import { blur } from '#cosfire';
import type { Raster } from '#imaging';
import type { Random } from '../random.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A knotty ridge of emission along an arc. */
export interface Stroke {
  readonly start: Point;
  readonly headingRadians: number;
  /** How far the heading turns from start to end. */
  readonly turnRadians: number;
  readonly lengthPx: number;
  readonly sigmaPx: number;
  readonly brightness: number;
  /** The share of the brightness that is lost by the end. */
  readonly fade: number;
}

const NOISE_SIGMA_PX = 1.1;
const KNOT_LOG_SPREAD = 0.25;
const SPOT_REACH_SIGMAS = 3.5;

export function stepFrom({ x, y }: Point, headingRadians: number, px: number): Point {
  return { x: x + px * Math.cos(headingRadians), y: y + px * Math.sin(headingRadians) };
}

/** A square of empty sky on which emission is added up. */
export class Canvas implements Raster {
  readonly height: number;
  readonly pixels: Float32Array;

  constructor(readonly width: number) {
    this.height = width;
    this.pixels = new Float32Array(width * width);
  }

  spot({ x, y }: Point, sigmaPx: number, brightness: number): void {
    const reach = SPOT_REACH_SIGMAS * sigmaPx;
    const last = this.width - 1;
    for (let row = Math.max(Math.ceil(y - reach), 0); row <= Math.min(y + reach, last); row++) {
      for (let col = Math.max(Math.ceil(x - reach), 0); col <= Math.min(x + reach, last); col++) {
        const squared = ((col - x) ** 2 + (row - y) ** 2) / sigmaPx ** 2;
        this.pixels[row * this.width + col] += brightness * Math.exp(-squared / 2);
      }
    }
  }

  stroke(stroke: Stroke, random: Random): void {
    const { headingRadians, turnRadians, lengthPx, sigmaPx, brightness, fade } = stroke;
    const steps = Math.ceil(lengthPx / sigmaPx);
    const overlap = (Math.sqrt(2 * Math.PI) * sigmaPx * steps) / lengthPx;
    let place = stroke.start;
    for (let step = 0; step <= steps; step++) {
      const knot = Math.exp(random.normal(0, KNOT_LOG_SPREAD));
      this.spot(place, sigmaPx, (brightness * knot * (1 - (fade * step) / steps)) / overlap);
      place = stepFrom(place, headingRadians + (turnRadians * step) / steps, lengthPx / steps);
    }
  }
}

/** Of unit spread. */
export function correlatedNoise(sizePx: number, random: Random): Float32Array {
  const white = Float32Array.from({ length: sizePx * sizePx }, () => random.normal());
  const { pixels } = blur({ width: sizePx, height: sizePx, pixels: white }, NOISE_SIGMA_PX);
  const spread = Math.sqrt(pixels.reduce((sum, value) => sum + value * value, 0) / pixels.length);
  return pixels.map((value) => value / spread);
}
