import type { Database } from '../database/database.js';
import { type Sql, sql } from '../database/sql.js';
import type { AppendOnlyTable } from '../ingest/append-only-table.js';
import { DescriptorBlock } from './descriptor-block.js';

export const BLOCK_ROWS = 16_384;
/** The newest four million sources, in 300 MB. Any older ones are scanned on disk. */
const MOST_BLOCKS = 256;

const blockOf = (seq: number): number => Math.floor((seq - 1) / BLOCK_ROWS);

/** Sources of a bank, from the start of one block to the end of another. */
function inBlocks(bank: string, first: number, last = first): Sql {
  return sql`bank = ${bank} AND status = 'scored'
    AND seq BETWEEN ${first * BLOCK_ROWS + 1} AND ${(last + 1) * BLOCK_ROWS}`;
}

/**
 * Short forms of the stored descriptors, in memory, for each full block of `seq`. Nothing is read
 * until somebody asks for similar sources, and a block is dropped when one of its rows changes.
 */
export class DescriptorIndex {
  /** By block number, then by bank. Null stands for a block with no source of that bank. */
  private readonly blocks = new Map<number, Map<string, DescriptorBlock | null>>();
  private readonly fillings = new Map<string, Promise<void>>();

  /** `kind` is kept with each source, for a search to filter by. */
  constructor(
    private readonly database: Database,
    private readonly sources: AppendOnlyTable,
    private readonly kind: Sql,
  ) {
    sources.revised.subscribe((seqs) => {
      for (const seq of seqs) this.blocks.delete(blockOf(seq));
    });
  }

  /** The blocks that are ready, and a condition for each stretch of sources that they leave out. */
  cover(bank: string): { blocks: DescriptorBlock[]; gaps: Sql[] } {
    const blocks: DescriptorBlock[] = [];
    const gaps: Sql[] = [];
    const end = this.fullBlocks();
    let gapStart = 0;
    for (let number = 0; number < end; number++) {
      const block = this.blocks.get(number)?.get(bank);
      if (block === undefined) continue;
      if (block) blocks.push(block);
      if (gapStart < number) gaps.push(inBlocks(bank, gapStart, number - 1));
      gapStart = number + 1;
    }
    return { blocks, gaps: [...gaps, inBlocks(bank, gapStart, end)] };
  }

  /** Reads the missing blocks one by one, so that other scans get their turn. */
  fill(bank: string): Promise<void> {
    const filling =
      this.fillings.get(bank) ?? this.readMissing(bank).finally(() => this.fillings.delete(bank));
    this.fillings.set(bank, filling);
    return filling;
  }

  private async readMissing(bank: string): Promise<void> {
    const end = this.fullBlocks();
    const first = Math.max(0, end - MOST_BLOCKS);
    for (const number of this.blocks.keys()) if (number < first) this.blocks.delete(number);
    for (let number = end - 1; number >= first; number--) {
      // Should a row change during the reading, this map is dropped, and the stale block with it.
      const banks = this.blocks.get(number) ?? new Map<string, DescriptorBlock | null>();
      this.blocks.set(number, banks);
      if (banks.has(bank)) continue;
      const block = await this.database.inLane('scan', (session) =>
        DescriptorBlock.read(session, inBlocks(bank, number), this.kind),
      );
      banks.set(bank, block);
    }
  }

  private fullBlocks(): number {
    return blockOf(this.sources.lastSeq + 1);
  }
}
