import type { SpaceSettings } from '../recipe.js';
import { columnMeans, columnSpreads, mean, stack } from '../statistics.js';
import { fitDiscriminant } from './discriminant.js';
import { applyMap, type LinearMap } from './linear-map.js';
import { type PrincipalComponents, principalComponents } from './principal-components.js';

/**
 * Where LOF measures distances. A source's direction from the origin is its whitened descriptor.
 * Its radius grows with its likeness to a synthetic anomaly, so ordinary sources crowd at the
 * centre, and a difference counts for more the further it goes towards wings, bends and rings.
 */
export interface Space {
  /** From a descriptor to its principal components. */
  readonly projection: LinearMap;
  readonly whitening: Float32Array;
  /** From the components to the log odds of each kind of anomaly. Null for whitening alone. */
  readonly discriminants: LinearMap | null;
  /** The radius also grows with the distance from the mean, and with the source's area. */
  readonly reach?: NonNullable<SpaceSettings['reach']> & {
    readonly areaColumn: number;
    readonly meanArea: number;
  };
}

/** Descriptors to learn a space from. */
export interface SpaceData {
  readonly ordinary: readonly Float32Array[];
  readonly decoys: readonly Float32Array[];
  readonly anomalies: readonly { kind: string; descriptors: readonly Float32Array[] }[];
  /** How many of a descriptor's first entries are filter responses. */
  readonly filterCount: number;
  /** The entry that holds the logarithm of the area, if one does. */
  readonly areaColumn?: number;
}

/** The share of the mean spread added to each component's, so that the weakest are not blown up. */
const SHRINKAGE = 0.3;
/** The radius of a source with no likeness to any anomaly. */
const CORE_RADIUS = 0.5;
/** Far beyond any real source, and far from overflowing single precision. */
const MAX_RADIUS = 1e6;
/** No entry is scaled as if it varied less than this, or a uniform training set would blow it up. */
const MIN_SPREAD = { filter: 0.002, feature: 0.03 };

export function fitSpace(data: SpaceData, settings: SpaceSettings): Space {
  const { likeness } = settings;
  const { projection, spreads } = settings.reach
    ? componentsOfAll(data, settings)
    : principalComponents(data.ordinary, columnScales(data, settings), settings.components);
  const floor = SHRINKAGE * mean(spreads) || 1;
  const whitening = Float32Array.from(spreads, (spread) => 1 / (spread + floor));
  const { areaColumn = 0 } = data;
  const meanArea = mean(data.ordinary.map((descriptor) => descriptor[areaColumn]));
  const reach = settings.reach && { ...settings.reach, areaColumn, meanArea };
  if (!likeness || data.anomalies.length === 0)
    return { projection, whitening, discriminants: null, reach };

  const project = (descriptor: Float32Array): Float32Array => applyMap(projection, descriptor);
  const ordinary = [...data.ordinary, ...data.decoys].map(project);
  const fitted = data.anomalies.map(({ kind, descriptors }) => {
    const { weights, offset } = fitDiscriminant(ordinary, descriptors.map(project), likeness.ridge);
    return { weights, offset: offset + Math.log(likeness.weights[kind] ?? 1) };
  });
  const weights = stack(fitted.map((one) => one.weights));
  const offsets = Float32Array.from(fitted, (one) => one.offset);
  return { projection, whitening, discriminants: { weights, offsets }, reach };
}

/** Components that span the anomalies too, centred on the ordinary sources and with their spreads. */
function componentsOfAll(data: SpaceData, settings: SpaceSettings): PrincipalComponents {
  const all = [
    ...data.ordinary,
    ...data.decoys,
    ...data.anomalies.flatMap(({ descriptors }) => descriptors),
  ];
  const { projection } = principalComponents(
    all,
    columnScales({ ...data, ordinary: all }, settings),
    settings.components,
  );
  const ordinary = [...data.ordinary, ...data.decoys];
  const places = stack(ordinary.map((descriptor) => applyMap(projection, descriptor)));
  const means = columnMeans(places);
  const offsets = projection.offsets.map((offset, i) => offset - means[i]);
  return { projection: { ...projection, offsets }, spreads: [...columnSpreads(places)] };
}

function columnScales({ ordinary, filterCount }: SpaceData, settings: SpaceSettings): Float64Array {
  const perFilter = settings.filterWeight / Math.sqrt(filterCount);
  return columnSpreads(stack(ordinary)).map((spread, column) =>
    column < filterCount
      ? perFilter / Math.max(spread, MIN_SPREAD.filter)
      : 1 / Math.max(spread, MIN_SPREAD.feature),
  );
}

/** A descriptor's place in the space. With no space, it is its own place. */
export function embed(space: Space | null, descriptor: Float32Array): Float32Array {
  if (!space) return descriptor;
  const place = applyMap(space.projection, descriptor);
  const radius = space.discriminants && radiusOf(applyMap(space.discriminants, place));
  // In place, because a refresh comes through here tens of thousands of times.
  let squares = 0;
  for (let i = 0; i < place.length; i++) {
    place[i] *= space.whitening[i];
    squares += place[i] * place[i];
  }
  if (radius === null && !space.reach) return place;
  const reached = (radius ?? 1) * reachOf(space, descriptor, squares / place.length);
  const stretch = Math.min(reached, MAX_RADIUS) / (Math.sqrt(squares) || 1);
  for (let i = 0; i < place.length; i++) place[i] *= stretch;
  return place;
}

/** The principal components with the ordinary sources' spread taken out. */
export function whitened({ projection, whitening }: Space, descriptor: Float32Array): Float32Array {
  return applyMap(projection, descriptor).map((value, i) => value * whitening[i]);
}

function reachOf({ reach }: Space, descriptor: Float32Array, meanSquare: number): number {
  if (!reach) return 1;
  const { noveltyPower, areaPower, areaColumn, meanArea } = reach;
  return (
    meanSquare ** (noveltyPower / 2) * Math.exp(areaPower * (descriptor[areaColumn] - meanArea))
  );
}

function radiusOf(logOdds: Float32Array): number {
  let odds = 0;
  for (let kind = 0; kind < logOdds.length; kind++) odds += Math.exp(logOdds[kind]);
  return Math.min(CORE_RADIUS + Math.sqrt(odds), MAX_RADIUS);
}
