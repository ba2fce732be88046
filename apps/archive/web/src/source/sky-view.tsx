import type { TargetedPointerEvent, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { colourAt, inkFor } from '../cutout/colour-maps.js';
import { CutoutCanvas } from '../cutout/cutout-canvas.js';
import { display } from '../cutout/display.js';
import { skyTransform } from '../cutout/paint.js';
import type { Picture } from '../cutout/picture.js';
import { displayLevels, STRETCHES } from '../cutout/stretch.js';
import { formatValue } from '../format/numbers.js';

interface Props {
  picture: Picture;
  fieldPx: number;
  sourceId: string;
}

const COLOUR_BAR_STOPS = 64;

function ColourBar({ picture }: Pick<Props, 'picture'>): VNode {
  const { stretch, colours, cut } = display.value;
  const { black, white } = displayLevels(picture, cut);
  const stops = Array.from({ length: COLOUR_BAR_STOPS + 1 }, (_, stop) =>
    colourAt(colours, STRETCHES[stretch](stop / COLOUR_BAR_STOPS)).toString(),
  );
  return (
    <div class="colour-bar">
      {formatValue(black)}
      <span style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
      {formatValue(white)}
    </div>
  );
}

function Compass(): VNode {
  return (
    <svg class="compass" viewBox="0 0 48 48" role="img" aria-label="North is up, east is left">
      <path d="M41 15v26H15M38 19l3-4 3 4M19 38l-4 3 4 3" />
      <text x="41" y="10">
        N
      </text>
      <text x="7" y="45">
        E
      </text>
    </svg>
  );
}

function Beam({
  picture: { beamArcsec, pixelArcsec },
  fieldPx,
}: Omit<Props, 'sourceId'>): VNode | null {
  if (!beamArcsec || !pixelArcsec) return null;
  return (
    <span class="beam">
      <i style={{ width: `${(100 * beamArcsec) / pixelArcsec / fieldPx}cqw` }} />
      beam {formatValue(beamArcsec)}″
    </span>
  );
}

function readPixel(
  picture: Picture,
  fieldPx: number,
  event: TargetedPointerEvent<HTMLElement>,
): string {
  const { left, top, width } = event.currentTarget.getBoundingClientRect();
  const toPicture = skyTransform(picture, fieldPx, width).inverse();
  const { x, y } = toPicture.transformPoint({ x: event.clientX - left, y: event.clientY - top });
  if (x < 0 || y < 0 || x >= picture.width || y >= picture.height) return '';

  const value = picture.pixels[Math.floor(y) * picture.width + Math.floor(x)];
  if (Number.isNaN(value)) return 'blank';
  const { noise } = picture;
  if (!noise?.spread) return formatValue(value);
  return `${formatValue(value)} (S/N ${((value - noise.median) / noise.spread).toFixed(1)})`;
}

/** A cutout at full size, with its beam, compass, colour bar and the value under the pointer. */
export function SkyView({ picture, fieldPx, sourceId }: Props): VNode {
  const [reading, setReading] = useState('');
  const view = { ...display.value, fieldPx, smooth: false };
  return (
    <>
      <div
        class="cutout"
        style={{ color: inkFor(view.colours) }}
        onPointerMove={(event) => setReading(readPixel(picture, fieldPx, event))}
        onPointerLeave={() => setReading('')}
      >
        <CutoutCanvas picture={picture} view={view} description={`Cutout of ${sourceId}`} />
        <span class="reading">{reading || (picture.noise ? 'As sent' : 'Cleaned')}</span>
        {picture.oriented && <Compass />}
        <Beam picture={picture} fieldPx={fieldPx} />
      </div>
      <ColourBar picture={picture} />
    </>
  );
}
