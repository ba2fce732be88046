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

/** A picture and its scale bar. It fills its parent, a `.cutout`. */
export function CutoutCanvas({ picture, view, description }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const sidePx = Math.round(useSize(canvas).width * devicePixelRatio);
  useLayoutEffect(() => {
    if (canvas.current && sidePx > 0) paint(canvas.current, picture, view);
  }, [picture, sidePx, JSON.stringify(view)]);

  const { share, label } = scaleBar(view.fieldPx, picture.pixelArcsec);
  return (
    <>
      <canvas ref={canvas} width={sidePx} height={sidePx} role="img" aria-label={description} />
      <span class="scale-bar" style={{ width: `${100 * share}%`, color: inkFor(view.colours) }}>
        {label}
      </span>
    </>
  );
}
