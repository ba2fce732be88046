let seed: u32 = 1;

/** Hoare's selection: reorders `count` floats and returns the one that belongs at `rank`. */
export function selectRank(values: usize, count: i32, rank: i32): f32 {
  let first = 0;
  let last = count - 1;
  while (first < last) {
    const pivot = load<f32>(values + anyBetween(first, last) * 4);
    let up = first;
    let down = last;
    while (up <= down) {
      while (load<f32>(values + up * 4) < pivot) up++;
      while (load<f32>(values + down * 4) > pivot) down--;
      if (up <= down) swap(values + up++ * 4, values + down-- * 4);
    }
    if (down < rank) first = up;
    if (rank < up) last = down;
  }
  return load<f32>(values + rank * 4);
}

/** A pivot at a fixed place would take quadratic time on smooth images. */
function anyBetween(first: i32, last: i32): i32 {
  seed = seed * 1664525 + 1013904223;
  return first + <i32>((<u64>seed * <u64>(last - first + 1)) >> 32);
}

function swap(a: usize, b: usize): void {
  const held = load<f32>(a);
  store<f32>(a, load<f32>(b));
  store<f32>(b, held);
}
