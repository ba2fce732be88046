import { ARCSEC_PER_DEGREE } from '../sky/angles.js';
import type { Frame } from '../sky/frames.js';
import { findId, findNamed, findSizes, keyOf, type PositionColumns } from './columns.js';
import { type Cells, degreesPerUnitOf, numberIn, positionReader } from './position-reader.js';
import type { CatalogueOptions, CatalogueSource } from './source.js';
import { frameOfColumn, resolveFrame } from './stated-frame.js';
import { type Cell, type Column, SPREADSHEET_ERROR, type Table } from './table.js';

/** Beyond this a size is a placeholder such as 99999, or is in some other unit. */
const LARGEST_SIZE_ARCSEC = 2 * ARCSEC_PER_DEGREE;
const LISTED_COLUMNS = 60;
/** Units that say nothing, or that describe sexagesimal text. */
const HARMLESS_UNIT = /^\W*$|:|[hd]\W*m\W*s|[hd]d? m|2000|1950|°|^\W*(d|null|none|unit)\W*$/i;

export interface BadRow {
  readonly name?: string;
  readonly problem: string;
}

/** Turns the rows of one table into sources. */
export class SourceReader {
  /** The columns that it reads. */
  readonly wanted: number[];
  readonly warnings: string[] = [];
  private readonly readPosition: ReturnType<typeof positionReader>;
  private readonly id?: number;
  private readonly sizes: { column: number; arcsecPerUnit: number }[];
  private readonly carried: number[];

  constructor(
    private readonly table: Table,
    position: PositionColumns,
    options: CatalogueOptions,
  ) {
    const { columns } = table;
    const coordinates = [...position.longitude, ...position.latitude];
    this.checkNamedColumns(options);
    if (coordinates.length === 2) coordinates.forEach((column) => this.checkUnit(columns[column]));
    this.readPosition = positionReader(columns, position, this.chooseFrame(position));
    this.id = findId(columns, options.idColumn);
    this.sizes = findSizes(columns).flatMap((column) => {
      const arcsecPerUnit = arcsecPerSizeUnit(columns[column], columns);
      return arcsecPerUnit ? [{ column, arcsecPerUnit }] : [];
    });
    this.carried = carriedColumns(columns, options.carryColumns);
    const others = [position.sign, this.id, ...this.sizes.map(({ column }) => column)];
    const used = [...coordinates, ...this.carried, ...others];
    this.wanted = [...new Set(used.filter((column) => column !== undefined))];
  }

  read(cells: Cells): CatalogueSource | BadRow {
    const text = this.id === undefined ? '' : String(cells(this.id));
    const name = text === '' || SPREADSHEET_ERROR.test(text) ? undefined : text;
    const position = this.readPosition(cells);
    if (typeof position === 'string') return { name, problem: position };
    const { ra, dec } = position;
    return { name, ra, dec, sizeArcsec: this.readSize(cells), columns: this.readCarried(cells) };
  }

  private readSize(cells: Cells): number | undefined {
    let largest = 0;
    for (const { column, arcsecPerUnit } of this.sizes) {
      const arcsec = numberIn(cells(column)) * arcsecPerUnit;
      if (arcsec > largest && arcsec <= LARGEST_SIZE_ARCSEC) largest = arcsec;
    }
    return largest || undefined;
  }

  private readCarried(cells: Cells): Record<string, string> | undefined {
    if (this.carried.length === 0) return undefined;
    const entries = this.carried.map(
      (i) => [this.table.columns[i].name, textOf(cells(i))] as const,
    );
    return Object.fromEntries(entries.filter(([, text]) => text !== ''));
  }

  private checkNamedColumns({
    raColumn,
    decColumn,
    idColumn,
    mayLackColumns,
  }: CatalogueOptions): void {
    for (const name of [raColumn, decColumn, idColumn]) {
      if (name === undefined || findNamed(this.table.columns, name) !== undefined) continue;
      if (!mayLackColumns) throw noSuchColumn(name, this.table.columns);
      this.warnings.push(`it has no column "${name}", so its columns were recognised by name`);
    }
  }

  private checkUnit(column: Column): void {
    if (degreesPerUnitOf(column) !== undefined || HARMLESS_UNIT.test(column.unit ?? '')) return;
    this.warnings.push(
      `the unit of ${column.name}, "${column.unit}", is unknown and read as degrees`,
    );
  }

  private chooseFrame({ longitude, latitude, kind }: PositionColumns): Frame {
    const { columns, frame: ofTable = {} } = this.table;
    const [x, y] = [columns[longitude[0]], columns[latitude[0]]];
    if (kind === 'galactic') return resolveFrame({ system: 'galactic' });
    const own = frameOfColumn(x) ?? frameOfColumn(y);
    if (own) return resolveFrame(own);
    if (kind === 'equatorial') {
      // A table may be of galactic sources, or have galactic columns, and still give RA and Dec.
      const isRa = /^(ra|right|alpha)|ra$/.test(keyOf(x.name));
      const isOther = /galactic|ecl/i.test(ofTable.system ?? '');
      return resolveFrame(isRa && isOther ? { equinox: ofTable.equinox } : ofTable);
    }
    if (ofTable.system) return resolveFrame(ofTable);
    // Aegean uses these names for the sources of a galactic image.
    this.warnings.push(
      `${x.name} and ${y.name} were read as galactic. If they are RA and Dec, add --ra-column ${x.name} --dec-column ${y.name}`,
    );
    return resolveFrame({ system: 'galactic' });
  }
}

/** Undefined for a size in pixels or parsecs. With no unit, PyBDSF means degrees and the rest arcseconds. */
function arcsecPerSizeUnit(column: Column, columns: readonly Column[]): number | undefined {
  const degrees = degreesPerUnitOf(column);
  if (degrees) return degrees * ARCSEC_PER_DEGREE;
  if (/[a-z]/i.test(column.unit ?? '') || /pix|pc/i.test(column.name)) return undefined;
  const isPyBdsf = /maj$/i.test(column.name) && findNamed(columns, 'Isl_id') !== undefined;
  return isPyBdsf || /world$/i.test(column.name) ? ARCSEC_PER_DEGREE : 1;
}

function carriedColumns(
  columns: readonly Column[],
  names: CatalogueOptions['carryColumns'] = [],
): number[] {
  if (names === true) return columns.flatMap(({ name }, i) => (name === '' ? [] : [i]));
  return names.map((name) => {
    const column = findNamed(columns, name);
    if (column === undefined) throw noSuchColumn(name, columns);
    return column;
  });
}

/** A 32-bit 0.1 is written as 0.1, and not as 0.10000000149011612. */
function textOf(cell: Cell): string {
  if (typeof cell === 'string' || Number.isInteger(cell) || Math.fround(cell) !== cell)
    return String(cell);
  const rounded = [6, 7, 8, 9].map((digits) => Number(cell.toPrecision(digits)));
  return String(rounded.find((value) => Math.fround(value) === cell));
}

const noSuchColumn = (name: string, columns: readonly Column[]): Error =>
  new Error(`it has no column "${name}"; its columns are ${listColumns(columns)}`);

export function listColumns(columns: readonly Column[]): string {
  const names = columns.slice(0, LISTED_COLUMNS).map(({ name }) => name.slice(0, 60));
  const more = columns.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
