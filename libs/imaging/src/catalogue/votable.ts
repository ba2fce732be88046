import { SaxesParser } from 'saxes';
import { type Row, rowOfCells, type Table } from './table.js';
import { readBinaryRows, type VoField } from './votable-binary.js';

type Attributes = Partial<Record<string, string>>;

/** The tables of a VOTable, in the TABLEDATA, BINARY or BINARY2 serialisation. */
export function readVoTables(xml: string): Table[] {
  const parser = new SaxesParser();
  const tables: Table[] = [];
  let columns: VoField[] = [];
  let rows: Row[] = [];
  let cells: string[] = [];
  let [text, rowLine, hasNullFlags] = ['', 0, false];

  parser.on('opentag', ({ name, attributes }) => {
    const tag = localName(name);
    text = '';
    checkSupported(tag, attributes);
    if (tag === 'TABLE') [columns, rows] = [[], []];
    if (tag === 'FIELD') columns.push(toField(attributes));
    if (tag === 'TR') [cells, rowLine] = [[], parser.line];
    if (tag.startsWith('BINARY')) hasNullFlags = tag === 'BINARY2';
  });
  parser.on('text', (part) => (text += part));
  parser.on('cdata', (part) => (text += part));
  parser.on('closetag', ({ name }) => {
    const tag = localName(name);
    if (tag === 'TD') cells.push(text);
    if (tag === 'TR' && cells.some((cell) => cell.trim() !== '')) {
      rows.push(rowOfCells(`line ${rowLine}`, cells, columns.length));
    }
    if (tag === 'STREAM') rows = readBinaryRows(Buffer.from(text, 'base64'), columns, hasNullFlags);
    if (tag === 'TABLE') tables.push({ columns, rows });
  });
  parser.on('error', ({ message }) => {
    throw new Error(
      `line ${parser.line}: the XML is malformed (${message.replace(/^[\d:]+ |\.$/g, '')})`,
    );
  });
  // An XML prolog must come first, but pasted files have blank lines before it.
  parser.write(xml.replace(/^(\s*)<\?xml[^>]*>/, '$1')).close();
  return tables;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1).toUpperCase();

function toField({ name, ID, unit, ucd, datatype = '', arraysize = '1' }: Attributes): VoField {
  return { name: name ?? ID ?? '', unit, ucd, datatype, arraysize };
}

function checkSupported(tag: string, { href, system }: Attributes): void {
  if (tag === 'FITS' || (tag === 'STREAM' && href !== undefined)) {
    throw new Error('the rows are in a FITS stream or another file; save them as TABLEDATA');
  }
  if (tag === 'COOSYS' && system === 'eq_FK4') {
    throw new Error('the positions are FK4; convert them to ICRS or J2000');
  }
}
