/**
 * Floods the first island of positive pixels from pixel `from` on, and gives how many it has, or 0 if
 * there is none. Their positions go to `members`. In the map they turn negative, which marks them seen.
 */
export function nextIsland(map: usize, width: i32, height: i32, from: i32, members: usize): i32 {
  const count = width * height;
  let start = from;
  while (start + 4 <= count && !v128.any_true(f32x4.gt(v128.load(map + 4 * start), f32x4.splat(0))))
    start += 4;
  while (start < count && !(load<f32>(map + 4 * start) > 0)) start++;
  if (start >= count) return 0;

  let size = 0;
  take(map, start, members, size++);
  for (let next = 0; next < size; next++) {
    const row = load<i32>(members + 4 * next) / width;
    const column = load<i32>(members + 4 * next) - row * width;
    for (let y = max(row - 1, 0); y <= min(row + 1, height - 1); y++) {
      for (let x = max(column - 1, 0); x <= min(column + 1, width - 1); x++) {
        if (load<f32>(map + 4 * (y * width + x)) > 0) take(map, y * width + x, members, size++);
      }
    }
  }
  return size;
}

function take(map: usize, at: i32, members: usize, place: i32): void {
  store<f32>(map + 4 * at, -load<f32>(map + 4 * at));
  store<i32>(members + 4 * place, at);
}
