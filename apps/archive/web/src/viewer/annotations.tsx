import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Field, Spot } from '#archive/page';
import { contourPath, skyTransform } from '../cutout/paint.js';
import type { Picture, Raster } from '../cutout/picture.js';

export interface Marks {
  /** Outlined where it goes from 0 to 1. */
  mask?: Raster;
  spots?: Spot[];
}

const VIEW_SIDE = 100;
/** A filter's spots overlap. Drawn whole, they would hide the source. */
const SPOT_SHARE = 0.45;

/** Lines over a picture's canvas: the source's outline, and where a filter responds. */
export function Annotations({
  picture,
  field,
  mask,
  spots = [],
}: Marks & { picture: Picture; field: Field }): VNode {
  const outline = useMemo(() => mask && contourPath(mask, [0.5]), [mask]);
  return (
    <svg class="annotations" viewBox={`0 0 ${VIEW_SIDE} ${VIEW_SIDE}`} aria-hidden="true">
      <g transform={skyTransform(picture, field, VIEW_SIDE).toString()}>
        {outline && <path class="outline" d={outline} />}
        {spots.map(({ at: [cx, cy], radiusPx, wants }, index) => (
          <circle key={index} class={wants} cx={cx} cy={cy} r={SPOT_SHARE * radiusPx} />
        ))}
      </g>
    </svg>
  );
}
