import type { CosfireSettings } from '#cosfire';
import { METRICS, type Metric } from '#lof';
import { RECIPES } from '../recipe.js';

export interface LofChoice {
  readonly neighbours: number;
  readonly contamination: number;
  readonly metric: Metric;
}

const RADIUS_STEP_PX = 5;

const circlesUpTo = (radiusPx: number): number[] =>
  Array.from({ length: radiusPx / RADIUS_STEP_PX + 1 }, (_, circle) => circle * RADIUS_STEP_PX);

/** Every way to take one value for each key. */
function combinations<T extends object>(choices: { [Key in keyof T]: readonly T[Key][] }): T[] {
  return Object.entries<readonly unknown[]>(choices).reduce<object[]>(
    (partial, [key, values]) =>
      partial.flatMap((chosen) => values.map((value) => ({ ...chosen, [key]: value }))),
    [{}],
  ) as T[];
}

export const COSFIRE_GRID: readonly CosfireSettings[] = combinations({
  sigma: [5, 6],
  radii: [25, 30].map(circlesUpTo),
  threshold: [0.05, 0.1],
  blurBase: [0.5, 0.75],
  blurSlope: [0.1, 0.15],
}).map((varied) => ({ ...RECIPES.paper.cosfire, ...varied }));

/** The paper also varies the leaf size of its search tree, which cannot change a result. */
export const LOF_GRID: readonly LofChoice[] = combinations({
  metric: METRICS,
  neighbours: [8, 9, 10],
  contamination: [0.37, 0.38, 0.39],
});
