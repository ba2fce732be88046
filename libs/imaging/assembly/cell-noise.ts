// The noise of each cell of a field's map. ../src/field/significance-map.ts gives the constants.
import { zeros } from '../../wasm/assembly/arena';

/**
 * Each cell takes the noise of the empty sky in the 25 cells around it, unless the nine around it, or
 * it alone, have a variance that is so many times higher. `depths` holds the three sums of
 * `sumDepths` for each cell, and `usualCount` is how many of its pixels lie below the level in empty
 * sky. The spreads are scaled in place.
 */
export function poolNoise(
  spreads: StaticArray<f32>,
  depths: StaticArray<f32>,
  columns: i32,
  rows: i32,
  usualCount: f64,
  leastShareBelow: f64,
  excessOfOne: f64,
  excessOfNine: f64,
): void {
  const cells = columns * rows;
  // For each cell, a count of pixels and the sum of their squares.
  const all = zeros<v128>(cells);
  const ofSky = zeros<v128>(cells);
  for (let i = 0; i < cells; i++) {
    const count: f64 = depths[3 * i + 1];
    const squares: f64 = depths[3 * i + 2];
    all[i] = f64x2(count, squares);
    if (count >= leastShareBelow * depths[3 * i])
      ofSky[i] = f64x2(count, min(squares, excessOfOne * count));
  }
  for (let i = 0; i < cells; i++) {
    // The background's own spread counts as one cell, and stands in where a source covers all.
    const wide = varianceOf(
      f64x2.add(sumAround(ofSky, columns, rows, i, 2), f64x2.splat(usualCount)),
      0,
    );
    const nine = varianceOf(sumAround(all, columns, rows, i, 1), usualCount);
    const one = varianceOf(all[i], usualCount);
    const near = nine > excessOfNine * wide ? nine : wide;
    spreads[i] = <f32>(spreads[i] * sqrt(one > excessOfOne * near ? one : near));
  }
}

function varianceOf(sums: v128, leastCount: f64): f64 {
  return f64x2.extract_lane(sums, 1) / max(f64x2.extract_lane(sums, 0), leastCount);
}

/** Over the square within `reach` of a cell. */
function sumAround(cells: StaticArray<v128>, columns: i32, rows: i32, cell: i32, reach: i32): v128 {
  const column = cell % columns;
  const row = cell / columns;
  const last = min(column + reach, columns - 1);
  let sum = f64x2.splat(0);
  for (let y = max(row - reach, 0); y <= min(row + reach, rows - 1); y++) {
    for (let x = max(column - reach, 0); x <= last; x++)
      sum = f64x2.add(sum, cells[y * columns + x]);
  }
  return sum;
}
