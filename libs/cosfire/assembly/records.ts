// What the search keeps in memory. libs/cosfire/src/search.ts allocates the same sizes.

export const POSE_BYTES: usize = 32;
export const TILE_BYTES: usize = 80;
export const READ_BYTES: usize = 8;

/** The bound of a block in which the filter cannot respond. */
export const NEVER = 0xffff;

/** One turn, or mirrored turn, of the filter being searched. */
@unmanaged
export class Pose {
  /** The window: the pixels at which every tuple lands inside its map's support. */
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;
  /** For each tuple, the addresses of its cost and its bound when the filter is at pixel (0, 0). */
  reads: usize;
  readsEnd: usize;
}

/** 8×4 blocks of one pose. The 32 bounds follow these fields, at `TILE_BOUNDS`. */
@unmanaged
export class Tile {
  pose: Pose;
  x: i32;
  y: i32;
  least: i32;
}

export const TILE_BOUNDS: usize = 16;
