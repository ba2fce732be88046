import { contours } from 'd3-contour';
import { colourAt, inkFor } from './colour-maps.js';
import type { Display } from './display.js';
import type { Picture } from './picture.js';
import { contourLevels, displayLevels, stretched } from './stretch.js';

export interface View extends Display {
  /** How many of the picture's pixels fit across the canvas. */
  fieldPx: number;
  smooth: boolean;
}

/** From the picture's columns and rows to a square of `sidePx`, with north up and east left. */
export function skyTransform(picture: Picture, fieldPx: number, sidePx: number): DOMMatrix {
  const { north, east, width, height } = picture;
  const screenToPicture = new DOMMatrix([-east[0], -east[1], -north[0], -north[1], 0, 0]);
  return new DOMMatrix()
    .translate(sidePx / 2, sidePx / 2)
    .scale(sidePx / fieldPx)
    .multiply(screenToPicture.inverse())
    .translate(-width / 2, -height / 2);
}

/** Blank pixels stay transparent, so that the hatching behind the canvas shows through. */
function colourPixels(picture: Picture, { stretch, colours, cut }: Display): ImageData {
  const image = new ImageData(picture.width, picture.height);
  const { data } = image;
  const levels = displayLevels(picture, cut);
  picture.pixels.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    const { r, g, b } = colourAt(colours, stretched(value, levels, stretch));
    data[4 * index] = r;
    data[4 * index + 1] = g;
    data[4 * index + 2] = b;
    data[4 * index + 3] = 255;
  });
  return image;
}

function contourPath(picture: Picture): Path2D {
  const trace = contours().size([picture.width, picture.height]).thresholds(contourLevels(picture));
  const rings = trace(Array.from(picture.pixels)).flatMap((level) => level.coordinates.flat());
  return new Path2D(rings.map((ring) => `M${ring.join('L')}Z`).join(''));
}

export function paint(canvas: HTMLCanvasElement, picture: Picture, view: View): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  const pixels = new OffscreenCanvas(picture.width, picture.height);
  pixels.getContext('2d')?.putImageData(colourPixels(picture, view), 0, 0);

  context.reset();
  context.imageSmoothingEnabled = view.smooth;

  context.setTransform(skyTransform(picture, view.fieldPx, canvas.width));
  context.drawImage(pixels, 0, 0);
  if (!view.contours) return;

  context.globalAlpha = 0.6;
  context.strokeStyle = inkFor(view.colours);
  context.lineWidth = (0.8 * devicePixelRatio * view.fieldPx) / canvas.width;
  context.stroke(contourPath(picture));
}
