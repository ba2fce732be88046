import type { TargetedMouseEvent, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Overview, SourceRow } from '#history/shapes';
import { counted, formatCount, formatRarity } from '../format/numbers.js';
import { coneParams } from '../gallery/filters.js';
import { go, linkTo, sourceLink } from '../routing/route.js';
import { unproject } from './hammer.js';
import { densityPaths, GALACTIC_PLANE, GRATICULE, MAP_SCALE, mapPoint } from './sky-paths.js';

interface Props {
  sky: Overview['sky'];
  alerts: SourceRow[];
}

const CONE_DEGREES = 5;
const LABELLED_HOURS = [4, 8, 12, 16, 20];
const LABELLED_DECS = [-60, -30, 0, 30, 60];

function positionAt(event: TargetedMouseEvent<SVGSVGElement>): ReturnType<typeof unproject> {
  const toMap = event.currentTarget.getScreenCTM()?.inverse();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toMap);
  return unproject(x / MAP_SCALE, y / MAP_SCALE);
}

function openCone(event: TargetedMouseEvent<SVGSVGElement>): void {
  const position = positionAt(event);
  if (!position || (event.target as Element).closest('a')) return;
  const [ra, dec] = [position.ra, position.dec].map((degrees) => Number(degrees.toFixed(1)));
  go(linkTo({ page: 'gallery' }, coneParams({ ra, dec, radius: CONE_DEGREES })));
}

function Labels(): VNode {
  return (
    <g class="labels">
      {LABELLED_HOURS.map((hour) => (
        <text key={hour} {...mapPoint(15 * hour, 0)} dy={-4} dx={11}>{`${hour}h`}</text>
      ))}
      {LABELLED_DECS.map((dec) => (
        <text key={dec} {...mapPoint(360, dec)} dx={-16 - Math.abs(dec) / 8} dy={4 - dec / 10}>
          {`${dec > 0 ? '+' : ''}${dec}°`.replace('-', '−')}
        </text>
      ))}
    </g>
  );
}

function AlertDot({ observationId, id, ra, dec, rarity }: SourceRow): VNode | null {
  if (ra === null || dec === null || rarity === null) return null;
  const { x, y } = mapPoint(ra, dec);
  // The gallery lists the same sources, so the keyboard need not step through every dot.
  return (
    <a href={sourceLink(observationId)} tabindex={-1}>
      <title>{`${id}, rarity ${formatRarity(rarity)}`}</title>
      <circle cx={x} cy={y} r={3} />
    </a>
  );
}

export function SkyMap({ sky, alerts }: Props): VNode {
  const [pointedAt, setPointedAt] = useState<ReturnType<typeof unproject>>();
  const { shades, most } = useMemo(() => densityPaths(sky), [sky]);
  const dots = useMemo(
    () => alerts.map((alert) => <AlertDot key={alert.observationId} {...alert} />),
    [alerts],
  );
  const legend = `Shading: up to ${counted(most, 'source')} a cell. Dots: the ${formatCount(alerts.length)} rarest alerts. Dashed: the Galactic plane.`;
  return (
    <figure class="sky-map">
      <svg
        viewBox="-356 -166 688 332"
        role="group"
        aria-label="Map of the sources on the sky"
        onClick={openCone}
        onPointerMove={(event) => setPointedAt(positionAt(event))}
        onPointerLeave={() => setPointedAt(undefined)}
      >
        <ellipse rx={2 * MAP_SCALE} ry={MAP_SCALE} />
        {shades.map(({ path, opacity }) => (
          <path key={opacity} class="density" d={path} opacity={opacity} />
        ))}
        <path class="graticule" d={GRATICULE} />
        <path class="galactic-plane" d={GALACTIC_PLANE} />
        <Labels />
        {dots}
      </svg>
      <figcaption>
        {pointedAt
          ? `RA ${pointedAt.ra.toFixed(1)}°, Dec ${pointedAt.dec.toFixed(1)}°. Click for the sources within ${CONE_DEGREES}°.`
          : legend}
      </figcaption>
    </figure>
  );
}
