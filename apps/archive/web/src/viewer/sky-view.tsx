import type { TargetedPointerEvent, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Field, PictureKind } from '#archive/page';
import { colourAt, inkFor, skyFor } from '../cutout/colour-maps.js';
import { CutoutCanvas } from '../cutout/cutout-canvas.js';
import { display } from '../cutout/display.js';
import { skyTransform, type View } from '../cutout/paint.js';
import type { Picture } from '../cutout/picture.js';
import { displayLevels } from '../cutout/stretch.js';
import { fluxUnitFor, formatAngle } from '../format/measures.js';
import { formatValue } from '../format/numbers.js';
import { Annotations, type Marks } from './annotations.js';
import { OpticalImage } from './optical-image.js';

interface Framed {
  picture: Picture;
  field: Field;
}

const COLOUR_BAR_STOPS = 64;

const CAPTIONS: Record<PictureKind, string> = {
  sent: 'As sent',
  kept: 'Stored pixels',
  cleaned: 'Cleaned',
};

/** The unit in which a picture's values are shown, and what a pixel value of 1 is in it. */
function brightnessUnit({ kind, unitJyPerBeam, peak }: Picture): { unit: string; scale: number } {
  if (kind === 'cleaned') return { unit: 'of the peak', scale: 1 };
  if (!unitJyPerBeam) return { unit: 'in the file’s units', scale: 1 };
  const { unit, jansky } = fluxUnitFor(peak * unitJyPerBeam);
  return { unit: `${unit}/beam`, scale: unitJyPerBeam / jansky };
}

function ColourBar({ picture }: Pick<Framed, 'picture'>): VNode {
  const { colours } = display.value;
  const { black, white, curve } = displayLevels(picture, display.value);
  const { unit, scale } = brightnessUnit(picture);
  const stops = Array.from({ length: COLOUR_BAR_STOPS + 1 }, (_, stop) =>
    colourAt(colours, curve(stop / COLOUR_BAR_STOPS)).toString(),
  );
  return (
    <div class="colour-bar">
      {formatValue(Number((black * scale).toFixed(3)) + 0)}
      <span style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
      {`${formatValue(white * scale)} ${unit}`}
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

function Beam({ picture: { beamArcsec, pixelArcsec }, field }: Framed): VNode | null {
  if (!beamArcsec || !pixelArcsec) return null;
  return (
    <span class="beam">
      <i style={{ width: `${(100 * beamArcsec) / pixelArcsec / field.sidePx}cqw` }} />
      beam {formatAngle(beamArcsec)}
    </span>
  );
}

function readPixel({ picture, field }: Framed, event: TargetedPointerEvent<HTMLElement>): string {
  const { left, top, width } = event.currentTarget.getBoundingClientRect();
  const toPicture = skyTransform(picture, field, width).inverse();
  const { x, y } = toPicture.transformPoint({ x: event.clientX - left, y: event.clientY - top });
  if (x < 0 || y < 0 || x >= picture.width || y >= picture.height) return '';

  const value = picture.pixels[Math.floor(y) * picture.width + Math.floor(x)];
  if (Number.isNaN(value)) return 'blank';
  const { unit, scale } = brightnessUnit(picture);
  const brightness = `${formatValue(value * scale)} ${unit}`;
  const { noise } = picture;
  if (!noise?.spread) return brightness;
  return `${brightness} (S/N ${((value - noise.median) / noise.spread).toFixed(1)})`;
}

interface Props extends Framed, Marks {
  sourceId: string;
  remark?: string;
  /** With this, the optical image takes the place of the radio colours. */
  opticalUrl?: string;
}

/** A cutout at full size, with its beam, compass, colour bar and the value under the pointer. */
export function SkyView({ sourceId, remark, opticalUrl, ...drawn }: Props): VNode {
  const { picture, field } = drawn;
  const [reading, setReading] = useState('');
  const view: View = {
    ...display.value,
    field,
    smooth: false,
    ...(opticalUrl && { contoursOnly: true, colours: 'grey' }),
  };
  return (
    <>
      <div
        class="cutout"
        style={{ color: inkFor(view.colours), '--sky': skyFor(view.colours) }}
        onPointerMove={(event) => setReading(readPixel(drawn, event))}
        onPointerLeave={() => setReading('')}
      >
        {opticalUrl && <OpticalImage key={opticalUrl} url={opticalUrl} />}
        <CutoutCanvas picture={picture} view={view} description={`Cutout of ${sourceId}`} />
        <Annotations {...drawn} />
        <span class="reading">{reading || CAPTIONS[picture.kind]}</span>
        {remark && <p class="remark">{remark}</p>}
        {picture.oriented && <Compass />}
        <Beam picture={picture} field={field} />
      </div>
      {opticalUrl ? (
        <div class="colour-bar">
          Radio contours double from {picture.noise?.spread ? '3σ' : '1/32 of the peak'}
        </div>
      ) : (
        <ColourBar picture={picture} />
      )}
    </>
  );
}
