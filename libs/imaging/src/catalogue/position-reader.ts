import type { SkyPosition } from '../raster.js';
import { type Frame, GALACTIC, ICRS } from '../sky/frames.js';
import { degreesPerUnit } from '../sky/read-scale.js';
import { asLatitude, asLongitude, DEGREES_PER_HOUR, parseAngle } from '../sky/sexagesimal.js';
import { toPosition, toVector } from '../sky/vector.js';
import type { PositionColumns } from './columns.js';
import type { Cell, Column } from './table.js';

export type Cells = (column: number) => Cell;

const HOURS = /^(h|hrs?|hours?|hourangle)$/i;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The unit of a column's plain numbers, from its stated unit or its name, as in "RA (rad)". */
export function degreesPerUnitOf({ name, unit = '' }: Column): number | undefined {
  if (unit === '"' || unit === "'") return degreesPerUnit(unit === '"' ? 'arcsec' : 'arcmin');
  const suffixes = name.replace(/^(ra|dec?)(?=rad|h)/i, '$1 ').replace(/^[^a-z]*[a-z]+/i, '');
  return [unit, suffixes]
    .filter((text) => !/\bhh?\W+mm?\b/i.test(text))
    .flatMap((text) => text.replace('mathrm', '').split(/[^a-z]+/i))
    .map((word) => (HOURS.test(word) ? DEGREES_PER_HOUR : degreesPerUnit(word)))
    .find((degrees) => degrees !== undefined);
}

/** NaN unless the cell is a plain number. No angle reaches a thousand, so a comma is a decimal one. */
export function numberIn(cell: Cell): number {
  if (typeof cell === 'number') return cell;
  if (DECIMAL.test(cell)) return Number(cell);
  const text = tidy(cell);
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** Spreadsheets put an apostrophe before what they would take for a time or a formula. */
const tidy = (text: string): string =>
  text.replace(',', '.').replace(/^'/, '').replace(/^[−–]/, '-');

/** Gives a function from a row's cells to its ICRS position, or to the reason that it has none. */
export function positionReader(
  columns: readonly Column[],
  { longitude, latitude, sign }: PositionColumns,
  frame: Frame = ICRS,
): (cells: Cells) => SkyPosition | string {
  const isGalactic = frame === GALACTIC;
  const x = new Coordinate(columns, longitude, isGalactic ? 1 : DEGREES_PER_HOUR);
  const y = new Coordinate(columns, latitude, 1, sign);
  return (cells) => {
    const ra = asLongitude(x.degrees(cells));
    if (ra === undefined) return x.complaint(cells, isGalactic ? 'longitude' : 'right ascension');
    const dec = asLatitude(y.degrees(cells));
    if (dec === undefined) return y.complaint(cells, isGalactic ? 'latitude' : 'declination');
    return frame === ICRS ? { ra, dec } : toPosition(frame.toIcrs(toVector({ ra, dec })));
  };
}

class Coordinate {
  private readonly name: string;
  private readonly degreesPerNumber: number;

  constructor(
    columns: readonly Column[],
    private readonly parts: readonly number[],
    private readonly degreesPerSexagesimalUnit: number,
    private readonly sign?: number,
  ) {
    this.name = parts.map((part) => columns[part].name).join(' ');
    this.degreesPerNumber = degreesPerUnitOf(columns[parts[0]]) ?? 1;
  }

  degrees(cells: Cells): number {
    const cell = this.read(cells);
    const number = numberIn(cell);
    if (Number.isNaN(number)) return parseAngle(tidy(String(cell)), this.degreesPerSexagesimalUnit);
    return this.parts.length === 1 ? number * this.degreesPerNumber : NaN;
  }

  complaint(cells: Cells, wanted: string): string {
    const text = String(this.read(cells)).slice(0, 60);
    return text === '' ? `${this.name} is empty` : `${this.name} = "${text}" is not a ${wanted}`;
  }

  private read(cells: Cells): Cell {
    if (this.parts.length === 1) return cells(this.parts[0]);
    const parts = this.parts.map(cells).map((cell) => (Object.is(cell, -0) ? '-0' : cell));
    const sign =
      this.sign === undefined ? '' : String(cells(this.sign)).replace(/^([+-]?)1$/, '$1');
    return (
      sign +
      parts
        .join(':')
        .replace(/:+$/, '')
        .replace(/[.,]0+:/g, ':')
    );
  }
}
