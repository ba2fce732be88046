import { rowOf, type Matrix } from '#lof';
import { inKernel, kernel } from './kernel.js';

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** Interpolates between the sorted values, as NumPy does. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return sortedQuantile(Float64Array.from(values).sort(), share);
}

export function sortedQuantile(sorted: ArrayLike<number>, share: number): number {
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

export function stack(rows: readonly Float32Array[]): Matrix {
  const columns = rows.at(0)?.length ?? 0;
  const values = new Float32Array(rows.length * columns);
  rows.forEach((row, index) => values.set(row, index * columns));
  return { rows: rows.length, columns, values };
}

export const rowsOf = (matrix: Matrix): Float32Array[] =>
  Array.from({ length: matrix.rows }, (_, row) => rowOf(matrix, row));

export function columnMeans({ rows, columns, values }: Matrix): Float64Array {
  const means = new Float64Array(columns);
  for (let start = 0; start < values.length; start += columns) {
    for (let column = 0; column < columns; column++) means[column] += values[start + column];
  }
  return means.map((sum) => sum / rows);
}

export function columnSpreads(matrix: Matrix): Float64Array {
  const { rows, columns, values } = matrix;
  const means = columnMeans(matrix);
  const squares = new Float64Array(columns);
  for (let start = 0; start < values.length; start += columns) {
    for (let column = 0; column < columns; column++) {
      squares[column] += (values[start + column] - means[column]) ** 2;
    }
  }
  return squares.map((sum) => Math.sqrt(sum / rows));
}

/** The value that sorting would put at this place, rounded down. */
export function nthSmallest(values: Float32Array, place: number): number {
  return kernel.use(() =>
    inKernel({ width: values.length, height: 1, pixels: values }).nthSmallest(place),
  );
}
