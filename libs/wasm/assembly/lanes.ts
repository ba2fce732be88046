// Reductions across the lanes of one vector. `pmin` and `pmax` are single instructions.

export function swapHalves(lanes: v128): v128 {
  return v128.shuffle<u32>(lanes, lanes, 2, 3, 0, 1);
}

export function swapPairs(lanes: v128): v128 {
  return v128.shuffle<u32>(lanes, lanes, 1, 0, 3, 2);
}

export function leastFloat(lanes: v128): f32 {
  const two = f32x4.pmin(lanes, swapHalves(lanes));
  return f32x4.extract_lane(f32x4.pmin(two, swapPairs(two)), 0);
}

export function greatestFloat(lanes: v128): f32 {
  const two = f32x4.pmax(lanes, swapHalves(lanes));
  return f32x4.extract_lane(f32x4.pmax(two, swapPairs(two)), 0);
}

export function leastU16(lanes: v128): i32 {
  const four = i16x8.min_u(lanes, swapHalves(lanes));
  const two = i16x8.min_u(four, swapPairs(four));
  return i16x8.extract_lane_u(i16x8.min_u(two, i32x4.shr_u(two, 16)), 0);
}

/** All ones in the lanes that are neither NaN nor infinite. */
export function isFiniteLane(lanes: v128): v128 {
  return f32x4.lt(f32x4.abs(lanes), f32x4.splat(Infinity));
}

export function sumOfLanes(lanes: v128): i32 {
  const two = i32x4.add(lanes, swapHalves(lanes));
  return i32x4.extract_lane(i32x4.add(two, swapPairs(two)), 0);
}

export function sumOfFloats(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}

/** Lanes that a float is above exactly when it is above `level`, which rounding could spoil. */
export function levelLanes(level: f64): v128 {
  const near = <f32>level;
  const step = near > 0 ? -1 : 1;
  return f32x4.splat(near > level ? reinterpret<f32>(reinterpret<i32>(near) + step) : near);
}

export function loadFour(values: StaticArray<f32>, at: i32): v128 {
  return v128.load(changetype<usize>(values) + 4 * at);
}

export function storeFour(values: StaticArray<f32>, at: i32, lanes: v128): void {
  v128.store(changetype<usize>(values) + 4 * at, lanes);
}
