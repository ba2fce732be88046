/** `integer` has 64 bits, and `numbers` is a list of `number`. */
export type ColumnType = 'text' | 'number' | 'integer' | 'boolean' | 'numbers';

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  readonly description?: string;
  /** In a spelling that FITS and VOUnits share, such as `Jy/beam`. */
  readonly unit?: string;
  /** The IVOA's word for what the column holds, by which TOPCAT and Aladin find positions. */
  readonly ucd?: string;
}

export type Cell = string | number | bigint | boolean | readonly (number | null)[] | null;

/** A cell for each column. */
export type Row = readonly Cell[];

export type Batches = AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;

/** A column, with what FITS and VOTable must declare before the first row. */
export interface MeasuredColumn extends Column {
  /** Of the longest list, or of the longest text once it is spelt in ASCII. */
  readonly length: number;
  readonly isAscii: boolean;
}

export interface MeasuredTable {
  readonly columns: readonly MeasuredColumn[];
  readonly rowCount: number;
  readonly batches: Batches;
}

export function textOf(cell: Cell): string {
  if (cell === null) return '';
  return typeof cell === 'object' ? JSON.stringify(cell) : String(cell);
}

/** FITS allows printable ASCII alone. Other characters are spelt as in JSON, and so are not lost. */
export const inAscii = (text: string): string =>
  text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
