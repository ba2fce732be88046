import { closeSync, readSync, writeFileSync } from 'node:fs';
import { openNamelessFile } from '../file-source.js';
import type { CatalogueSource } from './source.js';

const BLOCK_ROWS = 2 ** 12;

/** Rows whose positions are in memory, and whose other cells are JSON in the file. */
interface Block {
  readonly ra: Float64Array;
  readonly dec: Float64Array;
  readonly fileOffset: number;
  /** Row i runs from `starts[i]` up to the next, counted from `fileOffset`. */
  readonly starts: Uint32Array;
}

type Details = [name: string | 0, sizeArcsec: number, columns?: Record<string, string>];

/** Holds any number of sources in 20 bytes of memory each, with the rest in a temporary file. */
export class SourceStore {
  private readonly blocks: Block[] = [];
  private latest: CatalogueSource[] = [];
  private descriptor?: number;
  private fileBytes = 0;

  get length(): number {
    return this.blocks.length * BLOCK_ROWS + this.latest.length;
  }

  add(source: CatalogueSource): void {
    if (this.latest.push(source) === BLOCK_ROWS) this.saveBlock();
  }

  /** The sources at the positions that pass a test, in the order added. */
  filter(isWanted: (ra: number, dec: number) => boolean): CatalogueSource[] {
    const found: CatalogueSource[] = [];
    for (const block of this.blocks) {
      for (let i = 0; i < BLOCK_ROWS; i++) {
        if (isWanted(block.ra[i], block.dec[i])) found.push(this.load(block, i));
      }
    }
    return found.concat(this.latest.filter(({ ra, dec }) => isWanted(ra, dec)));
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private saveBlock(): void {
    const [ra, dec] = [new Float64Array(BLOCK_ROWS), new Float64Array(BLOCK_ROWS)];
    const starts = new Uint32Array(BLOCK_ROWS + 1);
    const texts = this.latest.map((source, i) => {
      const { name, sizeArcsec = 0, columns } = source;
      const text = JSON.stringify([name ?? 0, sizeArcsec, columns] satisfies Details);
      ra[i] = source.ra;
      dec[i] = source.dec;
      starts[i + 1] = starts[i] + Buffer.byteLength(text);
      return text;
    });
    this.descriptor ??= openNamelessFile();
    writeFileSync(this.descriptor, texts.join(''));
    this.blocks.push({ ra, dec, fileOffset: this.fileBytes, starts });
    this.fileBytes += starts[BLOCK_ROWS];
    this.latest = [];
  }

  private load({ ra, dec, fileOffset, starts }: Block, i: number): CatalogueSource {
    if (this.descriptor === undefined) throw new Error('the catalogue has been closed');
    const bytes = Buffer.allocUnsafe(starts[i + 1] - starts[i]);
    readSync(this.descriptor, bytes, 0, bytes.length, fileOffset + starts[i]);
    const [name, sizeArcsec, columns] = JSON.parse(bytes.toString()) as Details;
    return {
      name: name || undefined,
      ra: ra[i],
      dec: dec[i],
      sizeArcsec: sizeArcsec || undefined,
      columns: columns ?? undefined,
    };
  }
}
