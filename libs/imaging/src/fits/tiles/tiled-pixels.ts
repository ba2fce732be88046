import type { ByteSource } from '../../byte-source.js';
import { ImageError } from '../../image-error.js';
import { MAX_IMAGE_PIXELS } from '../../limits.js';
import { copyOverlap, overlap, type Region, wholeOf } from '../../region.js';
import type { RegionReader } from '../../stored-image.js';
import { type Hdu, product } from '../hdu.js';
import type { Layout } from '../layout.js';
import { allocateValues, type Values } from '../samples.js';
import { TileTable } from './tile-table.js';

const MAX_TILE_PIXELS = MAX_IMAGE_PIXELS / 4;
/** The largest cutout in tiles of 16×16. Millions of tiny tiles would take minutes. */
const MAX_TILES_PER_READ = 2 ** 16;
/** Holds the rows that the source finder works on, in a field 20,000 pixels wide. */
const CACHE_BYTES = 128 * 2 ** 20;

export function tiledPixels(source: ByteSource, hdu: Hdu, layout: Layout): RegionReader {
  const table = new TileTable(source, hdu);
  const grid = readGrid(hdu, layout);
  const { BYTES_PER_ELEMENT } = allocateValues(table.bitpix, 0);
  const tileBytes = grid.width * grid.height * grid.depth * BYTES_PER_ELEMENT;
  const capacity = Math.min(MAX_TILES_PER_READ, CACHE_BYTES / tileBytes);
  // Neighbouring cutouts of a field share tiles. The oldest tile makes room.
  const cache = new Map<number, Values>();

  return (region) => {
    const values = allocateValues(table.bitpix, region.width * region.height);
    const isWhole = region.width === layout.width && region.height === layout.height;
    for (const { index, area } of tilesUnder(region, grid, layout)) {
      const planePixels = area.width * area.height;
      const tile = cache.get(index) ?? table.readTile(index, planePixels * grid.depth);
      if (!isWhole) cache.set(index, tile);
      if (cache.size > capacity) cache.delete(cache.keys().next().value as number);
      copyOverlap(tile.subarray(grid.layer * planePixels), area, values, region);
    }
    return values;
  };
}

function* tilesUnder(
  region: Region,
  { width, height, across, firstIndex }: Grid,
  layout: Layout,
): Generator<{ index: number; area: Region }> {
  if ((region.width / width) * (region.height / height) > MAX_TILES_PER_READ) {
    throw tilingError(`tiles of ${width}×${height} pixels are too many`);
  }
  for (let y = Math.floor(region.top / height); y * height < region.top + region.height; y++) {
    for (let x = Math.floor(region.left / width); x * width < region.left + region.width; x++) {
      const area = overlap({ left: x * width, top: y * height, width, height }, wholeOf(layout));
      yield { index: firstIndex + y * across + x, area };
    }
  }
}

const tilingError = (fault: string): ImageError =>
  new ImageError('too-large', `${fault} to read; unpack the file with funpack`);

/** The tiles that hold the chosen plane. They are `depth` planes deep, and it is at `layer`. */
interface Grid {
  width: number;
  height: number;
  depth: number;
  layer: number;
  across: number;
  firstIndex: number;
}

function readGrid(hdu: Hdu, { axes, imageAxes, plane, ...image }: Layout): Grid {
  const sizes = axes.map((length, axis) =>
    Math.min(length, hdu.header.count(`ZTILE${axis + 1}`, axis === 0 ? length : 1)),
  );
  const counts = axes.map((length, axis) => Math.ceil(length / sizes[axis]));
  if (product(counts) !== hdu.axes[1]) {
    throw new ImageError(
      'corrupt',
      `the image needs ${product(counts)} tiles but has ${hdu.axes[1]}`,
    );
  }

  let [depth, layer, firstIndex, remaining] = [1, 0, 0, plane];
  for (let axis = imageAxes[1] + 1; axis < axes.length; axis++) {
    const position = remaining % axes[axis];
    remaining = Math.floor(remaining / axes[axis]);
    const tile = Math.floor(position / sizes[axis]);
    firstIndex += tile * product(counts.slice(0, axis));
    layer += (position % sizes[axis]) * depth;
    depth *= Math.min(sizes[axis], axes[axis] - tile * sizes[axis]);
  }

  const [width, height] = imageAxes.map((axis) => sizes[axis]);
  // To read one plane of deep tiles is to decode all their planes.
  const deepPixels = depth === 1 ? 0 : image.width * image.height * depth;
  if (width * height * depth > MAX_TILE_PIXELS || deepPixels > MAX_IMAGE_PIXELS) {
    throw tilingError(`tiles of ${sizes.join('×')} pixels are too large`);
  }
  return { width, height, depth, layer, across: counts[imageAxes[0]], firstIndex };
}
