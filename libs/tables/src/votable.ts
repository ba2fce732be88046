import { withMeasures } from './measure-table.js';
import {
  type Batches,
  type Cell,
  type Column,
  type ColumnType,
  type MeasuredColumn,
  type Row,
  textOf,
} from './table.js';

const START = `<?xml version="1.0" encoding="UTF-8"?>
<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">\n`;
const RESOURCE = '<RESOURCE type="results">';
const END = '</RESOURCE></VOTABLE>\n';

const DATATYPES: Record<ColumnType, { datatype: string; arraysize?: string }> = {
  text: { datatype: 'char', arraysize: '*' },
  number: { datatype: 'double' },
  integer: { datatype: 'long' },
  boolean: { datatype: 'boolean' },
  numbers: { datatype: 'double', arraysize: '*' },
};

/** `isCutShort` says that a limit kept rows out. */
export function writeVoTable(
  columns: readonly Column[],
  batches: Batches,
  { isCutShort = false } = {},
): AsyncGenerator<string> {
  return withMeasures(columns, batches, async function* (table) {
    const fields = table.columns.map(field).join('\n');
    yield `${START}${RESOURCE}${status('OK')}<TABLE>\n${fields}\n<DATA><TABLEDATA>\n`;
    for await (const rows of table.batches) {
      yield rows.map((row) => tableRow(table.columns, row)).join('');
    }
    yield `</TABLEDATA></DATA></TABLE>${isCutShort ? status('OVERFLOW') : ''}${END}`;
  });
}

/** Says it twice: as Simple Cone Search 1.03 asks, and as the later IVOA protocols do. */
export function errorVoTable(message: string): string {
  const info = element('INFO', { ID: 'Error', name: 'Error', value: message });
  return START + info + RESOURCE + status('ERROR', message) + END;
}

function field({ name, type, isAscii, ucd, unit, description }: MeasuredColumn): string {
  const datatype = { ...DATATYPES[type], ...(!isAscii && { datatype: 'unicodeChar' }) };
  const inner = description && element('DESCRIPTION', {}, escape(description));
  return element('FIELD', { name, ...datatype, ucd, unit }, inner);
}

function tableRow(columns: readonly Column[], row: Row): string {
  const cells = columns.map(({ type }, i) => `<TD>${cellText(type, row[i])}</TD>`);
  return `<TR>${cells.join('')}</TR>\n`;
}

function cellText(type: ColumnType, cell: Cell): string {
  if (cell === null) return '';
  if (type === 'numbers') return (cell as (number | null)[]).map(numberText).join(' ');
  return type === 'number' ? numberText(Number(cell)) : escape(textOf(cell));
}

function numberText(value: number | null): string {
  if (value === Infinity) return '+Inf';
  return value === -Infinity ? '-Inf' : `${value ?? NaN}`;
}

const status = (value: string, message = ''): string =>
  element('INFO', { name: 'QUERY_STATUS', value }, escape(message));

function element(name: string, attributes: Record<string, string | undefined>, inner = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escape(value)}"`,
  );
  return `<${name}${pairs.join('')}>${inner}</${name}>`;
}

/** XML cannot carry control characters at all, even escaped. */
const escape = (text: string): string =>
  text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
