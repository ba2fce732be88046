import { ImageError } from '../image-error.js';
import { findSkyAxes } from '../sky/read-wcs.js';
import { type Hdu, product, readAxes } from './hdu.js';

/** Which axes of an HDU are the picture, and which of its planes is read. */
export interface Layout {
  readonly axes: number[];
  /** Positions in `axes` of the columns and the rows. */
  readonly imageAxes: [number, number];
  readonly width: number;
  readonly height: number;
  readonly planes: number;
  readonly plane: number;
}

export const imageAxisLengths = (hdu: Hdu): number[] =>
  hdu.kind === 'tiled image' ? readAxes(hdu.header, 'ZNAXIS') : hdu.axes;

export function readLayout(hdu: Hdu, plane: number | undefined): Layout {
  const axes = imageAxisLengths(hdu);
  const imageAxes = chooseImageAxes(hdu, axes);
  const planes = product(axes.slice(imageAxes[1] + 1));
  const choices = `0 to ${planes - 1}`;
  if (plane === undefined && planes > 1) {
    const message = `a cube of ${planes} planes (${axes.join('×')}); choose one with --plane, ${choices}`;
    throw new ImageError('unsupported', message);
  }
  if (plane !== undefined && !(Number.isInteger(plane) && plane >= 0 && plane < planes)) {
    throw new ImageError('not-an-image', `there is no plane ${plane}; planes run from ${choices}`);
  }
  const [width, height] = imageAxes.map((axis) => axes[axis]);
  return { axes, imageAxes, width, height, planes, plane: plane ?? 0 };
}

/** The sky axes, as long as only axes of length one come before them. Otherwise the first two. */
function chooseImageAxes({ header }: Hdu, axes: number[]): [number, number] {
  const sky = findSkyAxes(header, axes.length);
  if (!sky) return [0, 1];
  const [first, second] = sky;
  if (axes.slice(0, second).every((length, axis) => axis === first || length === 1)) return sky;
  const message = `the sky lies on axes ${first + 1} and ${second + 1} of a cube; transpose it to the first two`;
  throw new ImageError('unsupported', message);
}
