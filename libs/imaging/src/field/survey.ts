import { setImmediate } from 'node:timers/promises';
import { estimateBeamPx } from '../estimate-beam.js';
import { ImageError } from '../image-error.js';
import type { PixelPosition, SkyImage } from '../raster.js';
import { blocksOf, contains, crop, overlap, type Region, wholeOf, widen } from '../region.js';
import { readRaster, type StoredImage } from '../stored-image.js';
import { type Block, type Component, type Findings, searchBlock } from './components.js';
import { distancePx } from './point-grid.js';

export const BLOCK_PX = 1024;
const MARGIN_BEAMS = 20;

/** A beam that blocks of this size can serve. With none, the field is taken to be sampled as FIRST is. */
export const searchableBeamPx = (beamPx = 3): number => Math.min(Math.max(beamPx, 2), 20);

export interface SearchOptions {
  readonly onProgress?: (done: number, total: number) => void;
  /** Runs `searchBlock` on other threads, this many at once. */
  readonly threads?: { readonly count: number; search(block: Block): Promise<Findings> };
}

/** What was seen in the blocks that were searched. */
export interface Survey {
  readonly beamPx: number;
  readonly components: Component[];
  readonly areaPx: number;
  readonly noiseAt: Map<PixelPosition, number | undefined>;
}

export interface SurveyPlan extends SearchOptions {
  readonly beamPx: number;
  readonly beamAxisRatio: number;
  /** Searches only around these places, and passes over a block that cannot be read. */
  readonly around?: readonly PixelPosition[];
}

/** Works through the field in overlapping blocks, so that memory does not grow with its size. */
export async function surveyField(image: StoredImage, plan: SurveyPlan): Promise<Survey> {
  const { beamPx, threads, onProgress } = plan;
  const blocks = planBlocks(image, plan);
  // Handing a lone block to a thread would only add a wait.
  const search = threads && blocks.length > 1 ? threads.search.bind(threads) : searchHere;
  const found: Findings[] = [];
  let [next, done] = [0, 0];
  const mostPixels = blocks.reduce((most, { region: r }) => Math.max(most, r.width * r.height), 0);
  const work = async (): Promise<void> => {
    // Shared memory reaches a thread without a copy.
    const space = blocks.length > 1 ? new SharedArrayBuffer(4 * mostPixels) : undefined;
    while (next < blocks.length) {
      const index = next++;
      const block = readBlock(image, blocks[index], plan, space);
      found[index] = block ? await search(block) : NOTHING;
      onProgress?.(++done, blocks.length);
    }
  };
  const lanes = Array.from({ length: threads?.count ?? 1 }, work);
  // After a failure the other lanes stop, and end before the caller closes the file.
  await Promise.all(lanes).catch(async (error: unknown) => {
    next = blocks.length;
    await Promise.allSettled(lanes);
    throw error;
  });
  return {
    beamPx,
    components: withoutRepeats(found, blocks, beamPx),
    areaPx: found.reduce((sum, { areaPx }) => sum + areaPx, 0),
    noiseAt: new Map(
      blocks.flatMap(({ probes }, i) => probes.map((at, j) => [at, found[i].noiseAtProbes[j]])),
    ),
  };
}

const NOTHING: Findings = { components: [], areaPx: 0, noiseAtProbes: [] };

/** A large field takes many seconds, in which signals and sockets must still be served. */
const searchHere = (block: Block): Promise<Findings> => setImmediate(searchBlock(block));

type PlannedBlock = Pick<Block, 'own' | 'region' | 'probes'>;

function planBlocks(image: StoredImage, { beamPx, around }: SurveyPlan): PlannedBlock[] {
  const marginPx = Math.ceil(MARGIN_BEAMS * beamPx);
  return [...blocksOf(wholeOf(image), BLOCK_PX, BLOCK_PX)].flatMap((own) => {
    const region = overlap(widen(own, marginPx), wholeOf(image));
    // A row's galaxy may reach well into the next block.
    const vicinity = widen(own, 3 * marginPx);
    const near = around?.filter((place) => contains(vicinity, place));
    if (near?.length === 0) return [];
    return { own, region, probes: near?.filter((place) => contains(own, place)) ?? [] };
  });
}

function readBlock(
  image: StoredImage,
  planned: PlannedBlock,
  plan: SurveyPlan,
  space?: SharedArrayBuffer,
): Block | undefined {
  const { beamPx, beamAxisRatio, around } = plan;
  try {
    return { ...planned, raster: readRaster(image, planned.region, space), beamPx, beamAxisRatio };
  } catch (error) {
    if (around && error instanceof ImageError) return undefined;
    throw error;
  }
}

/** An island on a border is seen from both sides. A large one may come as two parts, which touch. */
function withoutRepeats(found: Findings[], blocks: { own: Region }[], beamPx: number): Component[] {
  const onBorders: Component[] = [];
  return found.flatMap(({ components }, i) =>
    components.filter((component) => {
      const { x, y, extent, isDiffuse } = component;
      if (contains(widen(blocks[i].own, -extent - 1), [x, y])) return true;
      const isRepeat = onBorders.some(
        (other) => other.isDiffuse === isDiffuse && distancePx(other, component) < beamPx / 2,
      );
      return !isRepeat && onBorders.push(component) > 0;
    }),
  );
}

/** The number of islands in the middle of an image in memory, which tells a field from a cutout. */
export function countSources(image: SkyImage): number {
  const { width, height, beamArcsec = NaN, pixelArcsec = NaN } = image;
  const [left, top] = [(width - BLOCK_PX) >> 1, (height - BLOCK_PX) >> 1];
  const own = overlap({ left, top, width: BLOCK_PX, height: BLOCK_PX }, wholeOf(image));
  const raster = crop(image, own);
  const beamPx = searchableBeamPx(beamArcsec / pixelArcsec || estimateBeamPx(raster));
  const block = { raster, region: own, own, beamPx, beamAxisRatio: 1, probes: [] };
  return searchBlock(block).components.length;
}
