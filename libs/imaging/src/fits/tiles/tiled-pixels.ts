import type { ByteSource } from '../../byte-source.js';
import { ImageError } from '../../image-error.js';
import { MAX_IMAGE_PIXELS } from '../../limits.js';
import { copyOverlap, overlap, type Region, wholeOf } from '../../region.js';
import type { RegionReader } from '../../stored-image.js';
import { type Hdu, product } from '../hdu.js';
import type { Layout } from '../layout.js';
import { allocateValues, type Values } from '../samples.js';
import { TileTable } from './tile-table.js';

const CACHED_PIXELS = MAX_IMAGE_PIXELS / 2;
const CACHED_TILES = 4096;

export function tiledPixels(source: ByteSource, hdu: Hdu, layout: Layout): RegionReader {
  const table = new TileTable(source, hdu);
  const grid = readGrid(hdu, layout);
  const capacity = Math.min(CACHED_TILES, CACHED_PIXELS / (grid.width * grid.height * grid.depth));
  // Neighbouring cutouts of a field share tiles. The oldest tile makes room.
  const cache = new Map<number, Values>();

  const readPlane = (index: number, { width, height }: Region): Values => {
    const tile = cache.get(index) ?? table.readTile(index, width * height * grid.depth);
    cache.set(index, tile);
    if (cache.size > Math.max(1, capacity)) cache.delete(cache.keys().next().value as number);
    return tile.subarray(grid.layer * width * height);
  };

  return (region) => {
    const values = allocateValues(table.bitpix, region.width * region.height);
    const { width, height, across, firstIndex } = grid;
    for (let y = Math.floor(region.top / height); y * height < region.top + region.height; y++) {
      for (let x = Math.floor(region.left / width); x * width < region.left + region.width; x++) {
        const tile = overlap({ left: x * width, top: y * height, width, height }, wholeOf(layout));
        copyOverlap(readPlane(firstIndex + y * across + x, tile), tile, values, region);
      }
    }
    return values;
  };
}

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
  const decodedPixels = depth === 1 ? width * height : image.width * image.height * depth;
  if (decodedPixels > MAX_IMAGE_PIXELS) {
    const message = `tiles of ${sizes.join('×')} pixels are too large to read; unpack the file with funpack`;
    throw new ImageError('too-large', message);
  }
  return { width, height, depth, layer, across: counts[imageAxes[0]], firstIndex };
}
