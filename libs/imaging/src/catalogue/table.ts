export interface Column {
  readonly name: string;
  readonly unit?: string;
  /** The Virtual Observatory's word for what the column means. */
  readonly ucd?: string;
}

/** `where` is the row's place in its file, such as "line 7". */
export type Row =
  | { readonly where: string; readonly cell: (column: number) => string }
  | { readonly where: string; readonly problem: string };

/** What every catalogue format is read into. */
export interface Table {
  readonly columns: readonly Column[];
  readonly rows: Iterable<Row>;
}

export function rowOfCells(where: string, cells: string[], columnCount: number): Row {
  if (cells.length === columnCount) return { where, cell: (column) => cells[column].trim() };
  return { where, problem: `it has ${cells.length} cells where the header has ${columnCount}` };
}

/** What a spreadsheet leaves of a name such as "-12b", which it takes for a formula. */
export const SPREADSHEET_ERROR = /^#(N\/A|NAME\?|(DIV\/0|NULL|NUM|REF|VALUE)!)/;
