import { leastFloat } from '../../wasm/assembly/lanes';
import { Pose, READ_BYTES } from './records';

/** The least summed cost of the pose over the 4×4 pixels from (x, y) that lie in its window. */
export function evaluateBlock(pose: Pose, x: i32, y: i32, costStride: i32): f32 {
  const offset = y * costStride + x * 4;
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let read = pose.reads, end = pose.readsEnd; read < end; read += READ_BYTES) {
    const at = load<usize>(read) + offset;
    a = f32x4.add(a, v128.load(at));
    b = f32x4.add(b, v128.load(at + costStride));
    c = f32x4.add(c, v128.load(at + 2 * costStride));
    d = f32x4.add(d, v128.load(at + 3 * costStride));
  }
  const columns = inRange(x, pose.left, pose.right);
  const rows = inRange(y, pose.top, pose.bottom);
  a = orInfinity(a, v128.shuffle<u32>(rows, rows, 0, 0, 0, 0));
  b = orInfinity(b, v128.shuffle<u32>(rows, rows, 1, 1, 1, 1));
  c = orInfinity(c, v128.shuffle<u32>(rows, rows, 2, 2, 2, 2));
  d = orInfinity(d, v128.shuffle<u32>(rows, rows, 3, 3, 3, 3));
  return leastFloat(orInfinity(f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d)), columns));
}

/** Which of the four coordinates from `first` are in [start, end). */
function inRange(first: i32, start: i32, end: i32): v128 {
  const fromStart = i32x4.add(i32x4.splat(first - start), i32x4(0, 1, 2, 3));
  return i32x4.lt_u(fromStart, i32x4.splat(end - start));
}

function orInfinity(costs: v128, keep: v128): v128 {
  return v128.bitselect(costs, f32x4.splat(Infinity), keep);
}
