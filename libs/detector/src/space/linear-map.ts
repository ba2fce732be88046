import type { Matrix } from '#lof';

/** weights · x + offsets, with one row of weights for each output. */
export interface LinearMap {
  readonly weights: Matrix;
  readonly offsets: Float32Array;
}

export function applyMap({ weights, offsets }: LinearMap, input: Float32Array): Float32Array {
  const { rows, columns, values } = weights;
  const output = new Float32Array(rows);
  for (let row = 0; row < rows; row++) {
    let sum = offsets[row];
    for (let column = 0, at = row * columns; column < columns; column++, at++) {
      sum += values[at] * input[column];
    }
    output[row] = sum;
  }
  return output;
}
