/** A copy scaled to unit length. All zeros stay zeros. */
export function normalise(values: Float32Array): Float32Array {
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += values[i] * values[i];
  const length = Math.sqrt(squares) || 1;
  return values.map((value) => value / length);
}
