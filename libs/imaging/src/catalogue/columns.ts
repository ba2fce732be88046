import type { SkyPosition } from '../raster.js';
import { GALACTIC } from '../sky/frames.js';
import { degreesPerUnit } from '../sky/read-scale.js';
import { DEGREES_PER_HOUR, parseDec, parseRa } from '../sky/sexagesimal.js';
import { toPosition, toVector } from '../sky/vector.js';
import type { Column } from './table.js';

// Best first, in lower case and without punctuation. PyBDSF has RA, DEC, Source_Name and Source_id;
// Aegean ra, dec, ra_str, dec_str and uuid; Selavy ra_deg_cont, ra_hms_cont and component_name.
const SUFFIXES = ['', 'deg', 'degcont', 'j2000', 'icrs', '2000', 'degrees', 'd'];
const RA_NAMES = [
  ...SUFFIXES.map((suffix) => `ra${suffix}`),
  ...['rightascension', 'alphaj2000', 'rahmscont', 'rahms', 'rastr'],
];
const DEC_NAMES = [
  ...SUFFIXES.flatMap((suffix) => [`dec${suffix}`, `de${suffix}`]),
  ...['declination', 'decl', 'deltaj2000', 'decdmscont', 'decdms', 'dedms', 'decstr'],
];
const ID_NAMES = [
  ...['sourcename', 'componentname', 'islandname', 'name', 'iauname', 'designation', 'objectname'],
  ...['id', 'componentid', 'gausid', 'sourceid', 'objid', 'objectid', 'uuid', 'islandid', 'object'],
];

const BRACKETED = /[([]([^()[\]]*)[)\]]\s*$/;
const HOURS = /^(h|hrs?|hours?|hourangle)$/i;

/** Which columns of a table give a source's name and position. */
export interface ColumnChoice {
  readonly id?: number;
  readonly longitude: AngleColumn;
  readonly latitude: AngleColumn;
  readonly isGalactic: boolean;
}

interface AngleColumn {
  readonly index: number;
  readonly name: string;
  /** Applies to plain numbers. Sexagesimal carries its own units. */
  readonly degreesPerUnit: number;
}

export function chooseColumns(columns: readonly Column[]): ColumnChoice | undefined {
  const id = findColumn(columns, ID_NAMES, 'meta.id;meta.main');
  const pair = (
    longitude?: number,
    latitude?: number,
    isGalactic = false,
  ): ColumnChoice | undefined =>
    longitude === undefined || latitude === undefined
      ? undefined
      : {
          id,
          longitude: angleColumn(columns, longitude),
          latitude: angleColumn(columns, latitude),
          isGalactic,
        };
  return (
    pair(
      findColumn(columns, RA_NAMES, 'pos.eq.ra;meta.main'),
      findColumn(columns, DEC_NAMES, 'pos.eq.dec;meta.main'),
    ) ?? pair(findColumn(columns, ['glon']), findColumn(columns, ['glat']), true)
  );
}

function findColumn(columns: readonly Column[], names: string[], ucd?: string): number | undefined {
  // A B1950 position taken for ICRS would be half a degree out.
  const keys = columns.map(({ name }) =>
    name.includes('1950')
      ? undefined
      : name
          .replace(BRACKETED, '')
          .toLowerCase()
          .replace(/[^a-z\d]/g, ''),
  );
  const byUcd = columns.findIndex(
    (column, index) => ucd && keys[index] !== undefined && column.ucd?.toLowerCase() === ucd,
  );
  return [...names.map((name) => keys.indexOf(name)), byUcd].find((index) => index >= 0);
}

function angleColumn(columns: readonly Column[], index: number): AngleColumn {
  const { name, unit } = columns[index];
  const text = (unit ?? BRACKETED.exec(name)?.[1] ?? '').replace(/^\[|\]$/g, '').trim();
  const degrees = HOURS.test(text) ? DEGREES_PER_HOUR : degreesPerUnit(text);
  return { index, name, degreesPerUnit: degrees ?? 1 };
}

/** A row's position, or the reason that it has none. */
export function readPosition(
  cell: (column: number) => string,
  { longitude, latitude, isGalactic }: ColumnChoice,
): SkyPosition | string {
  const ra = parseRa(angleText(cell(longitude.index), longitude));
  if (ra === undefined) return complaint(cell, longitude, 'a right ascension');
  const dec = parseDec(angleText(cell(latitude.index), latitude));
  if (dec === undefined) return complaint(cell, latitude, 'a declination');
  return isGalactic ? toPosition(GALACTIC.toIcrs(toVector({ ra, dec }))) : { ra, dec };
}

/** No angle reaches a thousand, so a comma can only be a decimal one. */
function angleText(cell: string, column: AngleColumn): string {
  const text = cell.replace(',', '.').replace(/^'/, '');
  const needsScaling = column.degreesPerUnit !== 1 && text !== '' && !Number.isNaN(Number(text));
  return needsScaling ? String(Number(text) * column.degreesPerUnit) : text;
}

function complaint(cell: (column: number) => string, column: AngleColumn, wanted: string): string {
  const text = cell(column.index).slice(0, 60);
  return text === '' ? `${column.name} is empty` : `${column.name} = "${text}" is not ${wanted}`;
}
