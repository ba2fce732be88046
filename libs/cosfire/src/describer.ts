import type { Raster } from '#imaging';
import type { FilterBank } from './bank.js';
import { Box } from './box.js';
import { checkBank } from './check-bank.js';
import { CostMapper } from './cost-maps.js';
import { Dog } from './dog.js';
import { createKernel } from './kernel.js';
import { Plan } from './plan.js';
import { Search } from './search.js';

/** Past this the maps of a full frame would take gigabytes. */
const LARGEST_FRAME_PX = 2048;

/** Applies a bank of COSFIRE filters. Making one takes milliseconds, so keep it between cutouts. */
export class Describer {
  private readonly kernel = createKernel();
  private readonly filterCount: number;
  private readonly dog: Dog;
  private readonly costMapper: CostMapper;
  private readonly search: Search;

  constructor(bank: FilterBank) {
    checkBank(bank);
    const plan = new Plan(bank);
    const mostTuples = bank.filters.reduce((most, { length }) => Math.max(most, length), 1);
    this.filterCount = bank.filters.length;
    this.costMapper = new CostMapper(this.kernel, plan.layers, bank.settings, mostTuples);
    this.dog = new Dog(this.kernel, bank.settings, this.costMapper.widestRadius);
    this.search = new Search(this.kernel, plan, mostTuples);
  }

  /** Each filter's maximum over all pixels and poses, not normalised. A blank pixel counts as 0. */
  respond(cleaned: Raster): Float32Array {
    const { width, height } = cleaned;
    if (Math.max(width, height) > LARGEST_FRAME_PX) {
      throw new RangeError(
        `a frame of ${width}×${height} is over ${LARGEST_FRAME_PX} pixels a side`,
      );
    }
    const frame = new Box(0, 0, width, height);
    return this.kernel.arena.scoped(() => {
      const dog = this.dog.apply(cleaned, frame);
      const costs = dog && this.costMapper.apply(dog, frame);
      return costs ? this.search.apply(costs, frame) : new Float32Array(this.filterCount);
    });
  }
}
