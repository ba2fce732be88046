import { polygonContains } from 'd3-polygon';
import type { TargetedPointerEvent, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Thumbnail } from '../cutout/thumbnail.js';
import { formatRarity } from '../format/numbers.js';
import { go, sourceLink } from '../routing/route.js';
import { useSize, type Size } from '../ui/use-size.js';
import { fitDots, lookOf, nearestDot } from './dots.js';
import type { Colouring, Dot, MappedSource, Place } from './dots.js';

/** How near a pointer must come to a dot, and how far it must move for a press to be a lasso. */
const REACH_PX = 14;
const PEEK = { widthPx: 150, heightPx: 196 };

function drawDots(context: CanvasRenderingContext2D, dots: Dot[], colouring: Colouring): void {
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  // The dots cover about the same share of the map, however many they are.
  const areaPx = context.canvas.clientWidth * context.canvas.clientHeight;
  const radiusPx = Math.min(4.5, Math.max(1.5, Math.sqrt(areaPx / dots.length) / 8));
  const looks = dots.map(({ source, place }) => ({ place, ...lookOf(source, colouring) }));
  for (const { place, colour, weight } of looks.sort((a, b) => a.weight - b.weight)) {
    context.fillStyle = colour;
    context.beginPath();
    context.arc(...place, radiusPx * (1 + 0.7 * weight), 0, 2 * Math.PI);
    context.fill();
  }
}

/** A card beside a dot, on whichever side has room. */
function Peek({ dot: { source, place }, frame }: { dot: Dot; frame: Size }): VNode {
  const [x, y] = place;
  const left = x > frame.width / 2 ? x - REACH_PX - PEEK.widthPx : x + REACH_PX;
  const top = Math.max(0, Math.min(y - PEEK.heightPx / 2, frame.height - PEEK.heightPx));
  return (
    <a
      class="card peek"
      href={sourceLink(source.observationId)}
      style={{ left: `${left}px`, top: `${top}px`, width: `${PEEK.widthPx}px` }}
    >
      <Thumbnail observationId={source.observationId} />
      <bdi class="name">{source.id}</bdi>
      <span class="figures">
        <b class={source.alert ? 'alerting' : undefined}>{formatRarity(source.rarity)}</b>
        <span>{source.label ?? source.flags[0]}</span>
      </span>
    </a>
  );
}

const placeOf = (event: TargetedPointerEvent<HTMLCanvasElement>): Place => {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
};

interface Props {
  dots: Dot[];
  colouring: Colouring;
  onLasso: (sources: MappedSource[]) => void;
}

export function Scatter({ dots: layout, colouring, onLasso }: Props): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(canvas);
  const dots = useMemo(() => fitDots(layout, size.width, size.height), [layout, size]);
  const [pointed, setPointed] = useState<Dot>();
  const [lasso, setLasso] = useState<Place[]>([]);

  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (context) drawDots(context, dots, colouring);
  }, [dots, colouring]);

  const release = (event: TargetedPointerEvent<HTMLCanvasElement>): void => {
    setLasso([]);
    if (lasso.length === 0) return;
    const [x, y] = placeOf(event);
    if (lasso.some((place) => Math.hypot(place[0] - x, place[1] - y) > REACH_PX)) {
      const caught = dots.filter(({ place }) => polygonContains([...lasso, [x, y]], place));
      return onLasso(caught.map(({ source }) => source));
    }
    // A finger cannot hover, so its tap shows the card, and a tap on that opens the source.
    const dot = nearestDot(dots, [x, y], REACH_PX);
    if (dot && event.pointerType === 'mouse') go(sourceLink(dot.source.observationId));
    else setPointed(dot);
  };

  return (
    <div class="scatter">
      <canvas
        ref={canvas}
        width={Math.round(size.width * devicePixelRatio)}
        height={Math.round(size.height * devicePixelRatio)}
        role="img"
        aria-label="Sources placed by their shapes. The gallery lists the same sources."
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          setPointed(undefined);
          setLasso([placeOf(event)]);
        }}
        onPointerMove={(event) => {
          const place = placeOf(event);
          if (lasso.length > 0) setLasso((places) => [...places, place]);
          else setPointed(nearestDot(dots, place, REACH_PX));
        }}
        onPointerUp={release}
        onPointerCancel={() => setLasso([])}
      />
      <svg aria-hidden="true">
        <polygon points={lasso.join(' ')} />
        {pointed && <circle cx={pointed.place[0]} cy={pointed.place[1]} r={8} />}
      </svg>
      {pointed && <Peek dot={pointed} frame={size} />}
    </div>
  );
}
