import type { Matrix } from '#lof';

/** weights · x + offsets, with one row of weights for each output. */
export interface LinearMap {
  readonly weights: Matrix;
  readonly offsets: Float32Array;
}

export function applyMap({ weights, offsets }: LinearMap, input: Float32Array): Float32Array {
  const { rows, columns, values } = weights;
  const output = new Float32Array(rows);
  // Four rows at a time, since one sum alone waits for each of its additions.
  for (let row = 0; row < rows; row += 4) {
    const second = Math.min(row + 1, rows - 1);
    const third = Math.min(row + 2, rows - 1);
    const fourth = Math.min(row + 3, rows - 1);
    let a = offsets[row];
    let b = offsets[second];
    let c = offsets[third];
    let d = offsets[fourth];
    for (let column = 0; column < columns; column++) {
      const value = input[column];
      a += values[row * columns + column] * value;
      b += values[second * columns + column] * value;
      c += values[third * columns + column] * value;
      d += values[fourth * columns + column] * value;
    }
    output[row] = a;
    output[second] = b;
    output[third] = c;
    output[fourth] = d;
  }
  return output;
}
