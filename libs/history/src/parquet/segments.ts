/** A Parquet file of the rows with `seq` from `first` to `last`. An empty table has 1 to 0. */
export interface Segment {
  first: number;
  last: number;
}

/** A segment of this size is never rewritten. */
export const SEALED_ROWS = 100_000;
const LEAST_MERGED = 8;
/** A merge grows a file by at least this factor, so that a row is rewritten only a few times. */
const LEAST_GROWTH = 4;

const digits = (seq: number): string => `${seq}`.padStart(12, '0');

export const nameOf = ({ first, last }: Segment): string =>
  `${digits(first)}-${digits(last)}.parquet`;

/** The segments among these files, in order. Undefined unless they run from 1 without a gap. */
export function parseSegments(names: readonly string[]): Segment[] | undefined {
  const segments = names.toSorted().map((name) => {
    const [, first, last] = /^(\d+)-(\d+)\.parquet$/.exec(name) ?? [];
    return { first: Number(first), last: Number(last) };
  });
  const isWhole = segments.every(({ first }, i) => first === (segments[i - 1]?.last ?? 0) + 1);
  return segments.length > 0 && isWhole ? segments : undefined;
}

export const lastSeqOf = (segments: readonly Segment[]): number => segments.at(-1)?.last ?? 0;

const rowsIn = ({ first, last }: Segment): number => last - first + 1;

/** The newest segments, when it is time to merge them. */
export function segmentsToMerge(segments: readonly Segment[]): Segment[] | undefined {
  const open = segments.slice(segments.findLastIndex((one) => rowsIn(one) >= SEALED_ROWS) + 1);
  const last = lastSeqOf(segments);
  const start = open.findIndex(
    (segment) => rowsIn({ first: segment.first, last }) >= LEAST_GROWTH * rowsIn(segment),
  );
  return start >= 0 && open.length - start >= LEAST_MERGED ? open.slice(start) : undefined;
}
