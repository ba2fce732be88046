import type { SourceRow } from '#history/shapes';
import { inkFor, skyFor } from '../cutout/colour-maps.js';
import type { Display } from '../cutout/display.js';
import { paint } from '../cutout/paint.js';
import type { Picture } from '../cutout/picture.js';
import { scaleBar } from '../cutout/scale-bar.js';
import { formatAngle, formatFlux } from '../format/measures.js';
import { formatRarity } from '../format/numbers.js';
import { formatSexagesimal } from '../format/position.js';

export interface SheetPanel {
  source: SourceRow;
  picture: Picture;
}

// Lengths are in millimetres. A sheet fills the text of a two-column journal's page.
const WIDTH = 180;
const TALLEST = 230;
const GAP = 2;
const LINE = 3.2;
const CAPTION = 3 * LINE + 1;
const INSET = 1.8;
/** 7 points, which is the least that journals ask for. */
const FONT = 2.47;
const PX_PER_MM = 400 / 25.4;

export const SHEET_FONT = 'Inter Variable';

const sideOf = (columns: number): number => (WIDTH + GAP) / columns - GAP;

export const panelsPerSheet = (columns: number): number =>
  columns * Math.floor((TALLEST + GAP) / (sideOf(columns) + CAPTION + GAP));

/** The three lines under a panel. */
export function captionOf({ id, ra, dec, fluxJy, sizeArcsec, rarity }: SourceRow): string[] {
  const figures = [
    fluxJy !== null && formatFlux(fluxJy),
    sizeArcsec !== null && formatAngle(sizeArcsec),
    rarity !== null && `R ${formatRarity(rarity)}`,
  ];
  const position = ra === null || dec === null ? '' : formatSexagesimal(ra, dec).replace('-', '−');
  return [id, position, figures.filter(Boolean).join(', ')];
}

function drawScales(context: CanvasRenderingContext2D, picture: Picture, side: number): void {
  const { closeUp, pixelArcsec, beamArcsec } = picture;
  const { share, label } = scaleBar(closeUp.sidePx, pixelArcsec);
  const edge = side - INSET;
  context.fillRect(edge - share * side, edge, share * side, 0.25);
  context.textAlign = 'center';
  context.fillText(label, edge - (share * side) / 2, edge - 0.7);
  if (!beamArcsec || !pixelArcsec) return;

  const radius = (side * beamArcsec) / pixelArcsec / closeUp.sidePx / 2;
  context.beginPath();
  context.arc(INSET + radius, edge - radius, radius, 0, 2 * Math.PI);
  context.stroke();
}

function drawPanel(
  context: CanvasRenderingContext2D,
  { source, picture }: SheetPanel,
  display: Display,
  side: number,
): void {
  context.fillStyle = skyFor(display.colours);
  context.fillRect(0, 0, side, side);
  const view = { ...display, field: picture.closeUp, smooth: true };
  paint(context, picture, view, { sidePx: side, linePx: 0.12 });

  context.lineWidth = 0.15;
  context.font = `${FONT}px "${SHEET_FONT}"`;
  context.fillStyle = context.strokeStyle = inkFor(display.colours);
  context.shadowColor = skyFor(display.colours);
  context.shadowBlur = 0.3 * PX_PER_MM;
  drawScales(context, picture, side);
  context.shadowBlur = 0;

  context.fillStyle = context.strokeStyle = 'black';
  context.strokeRect(0.075, 0.075, side - 0.15, side - 0.15);
  context.textAlign = 'left';
  captionOf(source).forEach((text, line) => {
    context.font = `${line === 0 ? 600 : 400} ${FONT}px "${SHEET_FONT}"`;
    context.fillText(text, 0, side + LINE * (line + 1), side);
  });
}

export function drawSheet(
  canvas: HTMLCanvasElement,
  panels: SheetPanel[],
  columns: number,
  display: Display,
): void {
  const side = sideOf(columns);
  const rowHeight = side + CAPTION + GAP;
  canvas.width = Math.round(WIDTH * PX_PER_MM);
  canvas.height = Math.round((Math.ceil(panels.length / columns) * rowHeight - GAP) * PX_PER_MM);
  const context = canvas.getContext('2d');
  if (!context) return;
  context.fillStyle = 'white';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.textRendering = 'geometricPrecision';
  panels.forEach((panel, index) => {
    context.resetTransform();
    context.scale(PX_PER_MM, PX_PER_MM);
    context.translate((index % columns) * (side + GAP), Math.floor(index / columns) * rowHeight);
    drawPanel(context, panel, display, side);
  });
}
