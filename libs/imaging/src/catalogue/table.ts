/** A frame in a file's own words, such as "FK4" and "B1950". */
export interface StatedFrame {
  readonly system?: string;
  readonly equinox?: string;
}

export interface Column {
  readonly name: string;
  readonly unit?: string;
  /** The Virtual Observatory's word for what the column means. */
  readonly ucd?: string;
  readonly description?: string;
  readonly frame?: StatedFrame;
}

/** Trimmed text, or a number from a binary format. An empty cell is ''. */
export type Cell = string | number;

/** `place` is the row's line in a text file, or its number in a binary one. */
export type Row =
  | { readonly place: number; readonly cell: (column: number) => Cell }
  | { readonly place: number; readonly problem: string };

/** What every catalogue format is read into. */
export interface Table {
  readonly columns: readonly Column[];
  /** For the columns that state no frame of their own. */
  readonly frame?: StatedFrame;
  readonly placeName: 'line' | 'row';
  /** Reads as it goes, and only once. Columns that are not `wanted` may not be read at all. */
  rows(wanted: readonly number[]): Iterable<Row> | AsyncIterable<Row>;
}

export function rowOfCells(place: number, cells: readonly Cell[], columnCount: number): Row {
  if (cells.length === columnCount) return { place, cell: (column) => cells[column] };
  return { place, problem: `it has ${cells.length} cells where the header has ${columnCount}` };
}

/** A 64-bit integer keeps all its digits, since it may be an id. */
export function cellOfValue(value: unknown): Cell {
  if (typeof value === 'number') return Number.isNaN(value) ? '' : value;
  if (typeof value === 'string') return value.split('\0', 1)[0].trim();
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  return (value instanceof Date && value.toJSON()) || '';
}

/** What a spreadsheet leaves of a name such as "-12b", which it takes for a formula. */
export const SPREADSHEET_ERROR = /^#(N\/A|NAME\?|(DIV\/0|NULL|NUM|REF|VALUE)!)/;

/** Adds to each column what is said elsewhere of a column of that name. */
export const describeColumns = (columns: readonly Column[], others: readonly Column[]): Column[] =>
  columns.map((column) => {
    const other = others.find(({ name }) => name === column.name);
    return {
      name: column.name,
      unit: column.unit ?? other?.unit,
      ucd: column.ucd ?? other?.ucd,
      description: column.description ?? other?.description,
      frame: column.frame ?? other?.frame,
    };
  });
