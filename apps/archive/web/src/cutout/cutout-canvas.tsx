import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useSize } from '../ui/use-size.js';
import { inkFor } from './colour-maps.js';
import { paint, type View } from './paint.js';
import type { Picture } from './picture.js';
import { scaleBar } from './scale-bar.js';

interface Props {
  picture: Picture;
  view: View;
  description: string;
}

const CONTOUR_PX = 0.8;

/** A picture and its scale bar. It fills its parent, a `.cutout`. */
export function CutoutCanvas({ picture, view, description }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const sidePx = Math.round(useSize(canvas).width * devicePixelRatio);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || sidePx === 0) return;
    context.reset();
    paint(context, picture, view, { sidePx, linePx: CONTOUR_PX * devicePixelRatio });
  }, [picture, sidePx, JSON.stringify(view)]);

  const { share, label } = scaleBar(view.field.sidePx, picture.pixelArcsec);
  return (
    <>
      <canvas ref={canvas} width={sidePx} height={sidePx} role="img" aria-label={description} />
      <span class="scale-bar" style={{ width: `${100 * share}%`, color: inkFor(view.colours) }}>
        {label}
      </span>
    </>
  );
}
