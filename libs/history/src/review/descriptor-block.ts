import type * as MlMatrix from 'ml-matrix';
import type { Session } from '../database/session.js';
import { joinSql, type Sql, sql } from '../database/sql.js';

/** With the length of what they leave out, a source takes 32 numbers of 16 bits. */
const MOST_AXES = 31;
const FITTED_ROWS = 1024;
const LARGEST_CODE = 32_767;

/** The sources that are nearest so far, each with a least possible squared distance. */
export interface Shortlist {
  /** Nothing this far or farther is wanted. */
  readonly limit: number;
  offer(seq: number, kind: number, squaredBound: number): void;
}

/**
 * Some thousands of descriptors, cut down to their principal axes. Distances between the short
 * forms are a little under the true ones, and so tell which sources are worth fetching.
 */
export class DescriptorBlock {
  private constructor(
    private readonly space: Space,
    private readonly seqs: Float64Array,
    private readonly kinds: Uint8Array,
    private readonly codes: Int16Array,
    private readonly step: number,
  ) {}

  /** Null when no source passes `conditions`. `kind` is a small number to keep with each. */
  static async read(session: Session, conditions: Sql, kind: Sql): Promise<DescriptorBlock | null> {
    const sample = await session.column<Float32Array>(sql`
      SELECT descriptor FROM sources WHERE ${conditions} ORDER BY hash(seq) LIMIT ${FITTED_ROWS}`);
    if (sample.length === 0) return null;
    const space = fitSpace(sample, await import('ml-matrix'));

    // DuckDB does the multiplying, and so keeps it off the main thread.
    const along = space.axes.map(
      (axis) => sql`list_dot_product(descriptor, ${axis}) - ${dot(axis, space.centre)}`,
    );
    const result = await session.run(sql`
      SELECT seq::DOUBLE, ${kind}, ${joinSql(along, ', ')}, list_distance(descriptor, ${space.centre})
      FROM sources WHERE ${conditions}`);
    const { rowCount } = result;
    const width = space.axes.length + 1;
    const [seqs, kinds] = [new Float64Array(rowCount), new Uint8Array(rowCount)];
    const values = new Float32Array(rowCount * width);
    for (let index = 0, first = 0; index < result.chunkCount; index++) {
      const chunk = result.getChunk(index);
      const copy = (
        column: number,
        to: { [at: number]: number },
        start: number,
        stride = 1,
      ): void =>
        chunk.visitColumnValues(column, (value, row) => {
          to[start + row * stride] = value as number;
        });
      copy(0, seqs, first);
      copy(1, kinds, first);
      for (let i = 0; i < width; i++) copy(2 + i, values, first * width + i, width);
      first += chunk.rowCount;
    }

    let largest = Number.MIN_VALUE;
    for (let start = 0; start < values.length; start += width) {
      const length = values[start + width - 1];
      if (length > largest) largest = length;
      keepRemainder(values.subarray(start, start + width));
    }
    const step = largest / LARGEST_CODE || 1;
    const codes = new Int16Array(values.map((value) => Math.round(value / step)));
    return new DescriptorBlock(space, seqs, kinds, codes, step);
  }

  search(descriptor: Float32Array, shortlist: Shortlist): void {
    const { space, codes, step } = this;
    const offset = Array.from(descriptor, (value, i) => value - space.centre[i]);
    const along = space.axes.map((axis) => dot(axis, offset));
    const probe = Float32Array.of(...along, Math.hypot(...offset)).map((value) => value / step);
    keepRemainder(probe);

    const width = probe.length;
    let limit = shortlist.limit / step ** 2;
    for (let row = 0, start = 0; start < codes.length; row++, start += width) {
      // The widest axes come first, so most rows are over the limit after one or two.
      let sum = 0;
      for (let i = 0; i < width && sum < limit; i++) {
        const difference = codes[start + i] - probe[i];
        sum += difference * difference;
      }
      if (!(sum < limit)) continue;
      shortlist.offer(this.seqs[row], this.kinds[row], sum * step ** 2);
      limit = shortlist.limit / step ** 2;
    }
  }
}

/** Turns the last number, a vector's whole length, into the length of what the others leave out. */
function keepRemainder(coordinates: Float32Array): void {
  const last = coordinates.length - 1;
  let squared = coordinates[last] ** 2;
  for (let i = 0; i < last; i++) squared -= coordinates[i] ** 2;
  coordinates[last] = Math.sqrt(Math.max(squared, 0));
}

interface Space {
  centre: number[];
  /** At right angles and of length 1, the widest first. */
  axes: number[][];
}

function fitSpace(sample: Float32Array[], library: typeof MlMatrix): Space {
  const rows = new library.Matrix(sample.map((descriptor) => [...descriptor]));
  const centre = rows.mean('column');
  rows.subRowVector(centre);
  const { eigenvectorMatrix } = new library.EigenvalueDecomposition(rows.transpose().mmul(rows), {
    assumeSymmetric: true,
  });
  // They come in rising order of their eigenvalues.
  return { centre, axes: eigenvectorMatrix.transpose().to2DArray().reverse().slice(0, MOST_AXES) };
}

const dot = (a: number[], b: number[]): number =>
  a.reduce((sum, value, i) => sum + value * b[i], 0);
