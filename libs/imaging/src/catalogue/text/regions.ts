import { ARCSEC_PER_DEGREE } from '../../sky/angles.js';
import { RADIANS_PER_DEGREE } from '../../sky/vector.js';
import { positionReader } from '../position-reader.js';
import { resolveFrame } from '../stated-frame.js';
import { type Cell, type Row, rowOfCells, type StatedFrame, type Table } from '../table.js';
import type { Lines } from './lines.js';

const SYSTEM =
  /^(fk[45]|icrs|[bj](1950|2000)|galactic|ecliptic|image|physical|linear|detector|amplifier|wcs[a-z]?)$/i;
const SKY_SYSTEMS = new Map<string, StatedFrame>([
  ['icrs', {}],
  ['fk5', {}],
  ['j2000', {}],
  ['fk4', { system: 'FK4' }],
  ['b1950', { system: 'FK4' }],
  ['galactic', { system: 'galactic' }],
]);
/** Old files put a point's symbol before it, as in "cross point". */
const SHAPE = /^\+?\s*(?:\w+\s+(?=point))?([a-z]+)[\s(]+([^)]*)/i;
/** A minus marks an area to leave out. */
const NO_SOURCE = /^(global\s|-|```|$)/;
const LABEL = /\btext\s*=\s*(?:\{([^}]*)\}|"([^"]*)"|'([^']*)')/;

/** The arguments after the centre that are lengths, and the extent that one of them stands for. */
const SHAPES = new Map<string, { lengths: number; extent: number }>([
  ['point', { lengths: 0, extent: 0 }],
  ['text', { lengths: 0, extent: 0 }],
  ['circle', { lengths: 1, extent: 2 }],
  ['annulus', { lengths: Infinity, extent: 2 }],
  ['ellipse', { lengths: 2, extent: 2 }],
  ['box', { lengths: 2, extent: 1 }],
]);
const ARCSEC_PER_UNIT = new Map([
  ['"', 1],
  ["'", 60],
  ['', ARCSEC_PER_DEGREE],
  ['d', ARCSEC_PER_DEGREE],
  ['r', ARCSEC_PER_DEGREE / RADIANS_PER_DEGREE],
]);

const COLUMNS = [
  { name: 'ra' },
  { name: 'dec' },
  { name: 'name' },
  { name: 'size', unit: 'arcsec' },
];

/** DS9 regions, as PyBDSF and Aegean write them. Each shape's centre is a source. */
export function readRegions(lines: Lines): Table | undefined {
  const first = lines.head.find((line) => !/^\s*(#|global\s|$)/.test(line)) ?? '';
  const isMarked = lines.head.some((line) => /^#\s*Region file format/i.test(line));
  const isShape = /^\s*(circle|ellipse|box|point)\s*\([\d\s]/i.test(first);
  if (!isMarked && !isShape && !SYSTEM.test(first.split(/[;#]/)[0].trim())) return undefined;
  return { columns: COLUMNS, placeName: 'line', rows: () => readRows(lines) };
}

function* readRows(lines: Lines): Generator<Row> {
  let readShape = shapeReader('physical');
  for (const { number, text } of lines.after(0)) {
    const name = LABEL.exec(text)?.slice(1).join('').trim() ?? '';
    for (const command of text
      .split('#', 1)[0]
      .split(';')
      .map((part) => part.trim())) {
      if (SYSTEM.test(command)) {
        readShape = shapeReader(command.toLowerCase());
      } else if (!NO_SOURCE.test(command)) {
        const cells = readShape(command, name);
        yield typeof cells === 'string'
          ? { place: number, problem: cells }
          : rowOfCells(number, cells, COLUMNS.length);
      }
    }
  }
}

/** Gives a function from a command to its cells, or to the reason that it has none. */
function shapeReader(system: string): (command: string, name: string) => Cell[] | string {
  const stated = SKY_SYSTEMS.get(system);
  if (!stated)
    return () => `the region is in ${system} coordinates; save it as fk5, icrs or galactic`;
  const frame = resolveFrame(stated);
  const readPosition = positionReader(
    COLUMNS,
    { longitude: [0], latitude: [1], kind: 'equatorial' },
    frame,
  );
  return (command, name) => {
    const [, kind = '', list = ''] = SHAPE.exec(command) ?? [];
    const shape = SHAPES.get(kind.toLowerCase());
    if (!shape) return `"${command.slice(0, 30)}" is not a point, circle, annulus, ellipse or box`;
    const values = list.trim().split(/[\s,]+/);
    const position = readPosition((i) => (values[i] ?? '').replace(/r$/, 'rad'));
    if (typeof position === 'string') return position;
    const longest = Math.max(0, ...values.slice(2, 2 + shape.lengths).map(arcsecOf));
    return [position.ra, position.dec, name, longest * shape.extent];
  };
}

/** Zero for a length in pixels. */
const arcsecOf = (length: string): number =>
  parseFloat(length) * (ARCSEC_PER_UNIT.get(length.replace(/^[\d.e+-]+/i, '')) ?? 0) || 0;
