// The islands of a field's map, whose rows end in blanks. ../src/field/components.ts drives them.
import { list, zeros } from '../../wasm/assembly/arena';

/**
 * Floods the 8-connected pixels above `outline` from a seed, and lowers each to that level so that
 * none is met twice. An island whose peak is above `bright` goes to zero.
 *
 * Gives, in the map's pixels: the count, the peak and the sum of the heights; the centre; the
 * variances xx, xy and yy of the outline; how far it reaches along either axis; and whether any
 * pixel above `seedLevel` lies in the box from (left, top) up to (right, bottom).
 */
export function takeIsland(
  sigmas: StaticArray<f32>,
  length: i32,
  stride: i32,
  seed: i32,
  seedLevel: f64,
  outline: f32,
  bright: f64,
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
): StaticArray<f64> {
  const result = zeros<f64>(10);
  const members = list<i32>(length);
  let count = 1;
  let peak = 0.0;
  let sum = 0.0;
  let weight = 0.0;
  let centre = f64x2.splat(0);
  let isOwn = false;
  members[0] = seed;
  // A member keeps its height, turned negative, until its turn comes.
  sigmas[seed] = -sigmas[seed];
  for (let next = 0; next < count; next++) {
    const at = members[next];
    const height: f64 = -sigmas[at];
    const x = at % stride;
    const y = at / stride;
    // Bright parts count for more, but not so much that one hot spot draws the centre to itself.
    const share = min(height, 2 * bright) - outline;
    centre = f64x2.add(centre, f64x2(share * x, share * y));
    weight += share;
    sum += height;
    peak = max(peak, height);
    if (height > seedLevel && x >= left && x < right && y >= top && y < bottom) isOwn = true;
    for (let row = at - stride; row <= at + stride; row += stride) {
      for (let near = max(row - 1, 0); near <= row + 1; near++) {
        if (!(sigmas[near] > outline)) continue;
        sigmas[near] = -sigmas[near];
        members[count++] = near;
      }
    }
  }
  result[0] = count;
  result[1] = peak;
  result[2] = sum;
  result[3] = f64x2.extract_lane(centre, 0) / weight;
  result[4] = f64x2.extract_lane(centre, 1) / weight;
  result[9] = f64(isOwn);
  for (let i = 0; i < count; i++) {
    const dx = f64(members[i] % stride) - result[3];
    const dy = f64(members[i] / stride) - result[4];
    result[5] += (dx * dx) / count;
    result[6] += (dx * dy) / count;
    result[7] += (dy * dy) / count;
    result[8] = max(result[8], max(abs(dx), abs(dy)));
    sigmas[members[i]] = peak > bright ? 0 : outline;
  }
  return result;
}
