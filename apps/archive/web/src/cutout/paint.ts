import { contours } from 'd3-contour';
import type { Field } from '#archive/page';
import { colourAt, inkFor } from './colour-maps.js';
import type { Display } from './display.js';
import type { Picture, Raster } from './picture.js';
import { contourLevels, displayLevels, stretched } from './stretch.js';

export interface View extends Display {
  /** The part of the picture that fills the canvas. */
  field: Field;
  smooth: boolean;
  /** Leaves the canvas clear between the contours, for an image that lies under it. */
  contoursOnly?: boolean;
}

/** From the picture's columns and rows to a square of `sidePx`, with north up and east left. */
export function skyTransform({ north, east }: Picture, field: Field, sidePx: number): DOMMatrix {
  const screenToPicture = new DOMMatrix([-east[0], -east[1], -north[0], -north[1], 0, 0]);
  return new DOMMatrix()
    .translate(sidePx / 2, sidePx / 2)
    .scale(sidePx / field.sidePx)
    .multiply(screenToPicture.inverse())
    .translate(-field.centre[0], -field.centre[1]);
}

/** Blank pixels stay transparent, so that what is behind the canvas shows through. */
export function colourPixels(
  { width, height, pixels }: Raster,
  colourOf: (value: number) => { r: number; g: number; b: number },
): ImageData {
  const image = new ImageData(width, height);
  const { data } = image;
  pixels.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    const { r, g, b } = colourOf(value);
    data[4 * index] = r;
    data[4 * index + 1] = g;
    data[4 * index + 2] = b;
    data[4 * index + 3] = 255;
  });
  return image;
}

/** SVG path data, in the raster's columns and rows. */
export function contourPath({ width, height, pixels }: Raster, levels: number[]): string {
  const trace = contours().size([width, height]).thresholds(levels);
  const rings = trace(Array.from(pixels)).flatMap((level) => level.coordinates.flat());
  return rings.map((ring) => `M${ring.join('L')}Z`).join('');
}

/** Draws a picture over the square from the context's origin to `sidePx`. */
export function paint(
  context: CanvasRenderingContext2D,
  picture: Picture,
  view: View,
  { sidePx, linePx }: { sidePx: number; linePx: number },
): void {
  const { a, b, c, d, e, f } = skyTransform(picture, view.field, sidePx);
  context.save();
  context.beginPath();
  context.rect(0, 0, sidePx, sidePx);
  context.clip();
  context.transform(a, b, c, d, e, f);

  if (!view.contoursOnly) {
    const levels = displayLevels(picture, view);
    const colours = colourPixels(picture, (value) =>
      colourAt(view.colours, stretched(value, levels)),
    );
    const pixels = new OffscreenCanvas(picture.width, picture.height);
    pixels.getContext('2d')?.putImageData(colours, 0, 0);
    context.imageSmoothingEnabled = view.smooth;
    context.drawImage(pixels, 0, 0);
  }
  if (view.contours || view.contoursOnly) {
    context.globalAlpha = view.contoursOnly ? 0.9 : 0.6;
    context.strokeStyle = inkFor(view.colours);
    context.lineWidth = (linePx * view.field.sidePx) / sidePx;
    context.stroke(new Path2D(contourPath(picture, contourLevels(picture))));
  }
  context.restore();
}
