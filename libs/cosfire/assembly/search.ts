import { evaluateBlock } from './block';
import { PROBE_BYTES } from './probes';
import { NEVER, Pose, POSE_BYTES, READ_BYTES, Tile, TILE_BYTES } from './records';
import { blocksWithin, boundTile } from './tile';

// Fixed for one cutout.
let probes: usize;
let poses: usize;
let reads: usize;
let tiles: usize;
let costStride: i32;
let stepsPerCost: f32;

// The least cost found so far for one filter, and the highest bound that could still beat it.
let best: f32;
let limit: i32;

export function prepareSearch(
  probeTable: usize,
  poseSpace: usize,
  readSpace: usize,
  tileSpace: usize,
  stride: i32,
  scale: f32,
): void {
  probes = probeTable;
  poses = poseSpace;
  reads = readSpace;
  tiles = tileSpace;
  costStride = stride;
  stepsPerCost = scale;
}

/**
 * A filter's least summed cost over every pixel and pose, or infinity if it responds nowhere.
 * `tuples` lists, pose after pose, the index of each tuple's probe.
 */
export function leastCost(tuples: usize, tupleCount: usize, poseCount: usize): f32 {
  let tilesEnd = tiles;
  for (let index: usize = 0; index < poseCount; index++) {
    const pose = changetype<Pose>(poses + index * POSE_BYTES);
    pose.reads = reads + index * tupleCount * READ_BYTES;
    pose.readsEnd = pose.reads + tupleCount * READ_BYTES;
    placePose(pose, tuples + index * tupleCount * 4);
    tilesEnd = boundPose(pose, tilesEnd);
  }

  best = Infinity;
  limit = NEVER - 1;
  if (tilesEnd === tiles) return best;
  // A good first answer is what lets the rest be skipped.
  const first = mostPromising(tilesEnd);
  searchBlocks(first, blocksWithin(first, first.least));
  for (let at = tiles; at < tilesEnd; at += TILE_BYTES) {
    const tile = changetype<Tile>(at);
    if (tile.least <= limit) searchBlocks(tile, blocksWithin(tile, limit));
  }
  return best;
}

/** A pose's window is what the windows of its probes share. */
function placePose(pose: Pose, tuple: usize): void {
  let window = i16x8.splat(i16.MIN_VALUE);
  const table = probes;
  for (let read = pose.reads, end = pose.readsEnd; read < end; read += READ_BYTES, tuple += 4) {
    const probe = v128.load(table + load<usize>(tuple) * PROBE_BYTES);
    window = i16x8.max_s(window, probe);
    v128.store64_lane(read, probe, 1);
  }
  pose.left = i16x8.extract_lane_s(window, 0);
  pose.top = i16x8.extract_lane_s(window, 1);
  pose.right = -(<i32>i16x8.extract_lane_s(window, 2));
  pose.bottom = -(<i32>i16x8.extract_lane_s(window, 3));
}

/** Covers the window with tiles from `next` on, keeps those that may respond, and gives their end. */
function boundPose(pose: Pose, next: usize): usize {
  if (pose.left >= pose.right || pose.top >= pose.bottom) return next;
  for (let y = pose.top; y < pose.bottom; y += 16) {
    for (let x = pose.left & ~3; x < pose.right; x += 32) {
      const tile = changetype<Tile>(next);
      tile.pose = pose;
      tile.x = x;
      tile.y = y;
      boundTile(tile, pose, costStride / 2);
      next += select<usize>(TILE_BYTES, 0, tile.least < NEVER);
    }
  }
  return next;
}

function mostPromising(tilesEnd: usize): Tile {
  let chosen = tiles;
  let least = NEVER;
  for (let at = tiles; at < tilesEnd; at += TILE_BYTES) {
    const bound = changetype<Tile>(at).least;
    chosen = select<usize>(at, chosen, bound < least);
    least = min(least, bound);
  }
  return changetype<Tile>(chosen);
}

function searchBlocks(tile: Tile, blocks: u32): void {
  for (; blocks !== 0; blocks &= blocks - 1) {
    const block = <i32>ctz(blocks);
    const cost = evaluateBlock(
      tile.pose,
      tile.x + (block & 7) * 4,
      tile.y + (block >> 3) * 4,
      costStride,
    );
    if (cost >= best) continue;
    best = cost;
    limit = <i32>min(best * stepsPerCost, <f32>limit);
  }
}
