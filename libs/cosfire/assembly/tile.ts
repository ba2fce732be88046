import { leastU16 } from '../../wasm/assembly/lanes';
import { Pose, READ_BYTES, Tile, TILE_BOUNDS } from './records';

/** Bounds the pose's cost from below in each of the 8×4 blocks that start at the tile's pixel. */
export function boundTile(tile: Tile, pose: Pose, boundStride: i32): void {
  const rowStep = 4 * boundStride;
  const offset = tile.y * boundStride + tile.x / 2;
  // Blocks past the window start out saturated, whatever is read for them.
  const columns = i16x8.ge_s(
    i16x8(0, 4, 8, 12, 16, 20, 24, 28),
    i16x8.splat(<i16>(pose.right - tile.x)),
  );
  const rowsLeft = pose.bottom - tile.y;
  let a = columns;
  let b = v128.or(columns, i32x4.splat(-i32(rowsLeft <= 4)));
  let c = v128.or(columns, i32x4.splat(-i32(rowsLeft <= 8)));
  let d = v128.or(columns, i32x4.splat(-i32(rowsLeft <= 12)));
  for (let read = pose.reads, end = pose.readsEnd; read < end; read += READ_BYTES) {
    const at = load<usize>(read, 4) + offset;
    a = i16x8.add_sat_u(a, v128.load(at));
    b = i16x8.add_sat_u(b, v128.load(at + rowStep));
    c = i16x8.add_sat_u(c, v128.load(at + 2 * rowStep));
    d = i16x8.add_sat_u(d, v128.load(at + 3 * rowStep));
  }
  const bounds = changetype<usize>(tile) + TILE_BOUNDS;
  v128.store(bounds, a, 0);
  v128.store(bounds, b, 16);
  v128.store(bounds, c, 32);
  v128.store(bounds, d, 48);
  tile.least = leastU16(i16x8.min_u(i16x8.min_u(a, b), i16x8.min_u(c, d)));
}

/** One bit for each block of the tile, in row order, set if its bound is at most `limit`. */
export function blocksWithin(tile: Tile, limit: i32): u32 {
  const bounds = changetype<usize>(tile) + TILE_BOUNDS;
  const limits = i16x8.splat(<i16>limit);
  return sixteenWithin(bounds, limits) | (sixteenWithin(bounds + 32, limits) << 16);
}

function sixteenWithin(bounds: usize, limits: v128): u32 {
  const upper = i16x8.le_u(v128.load(bounds, 0), limits);
  const lower = i16x8.le_u(v128.load(bounds, 16), limits);
  return i8x16.bitmask(i8x16.narrow_i16x8_s(upper, lower));
}
