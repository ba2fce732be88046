export interface Field<Row> {
  name: string;
  datatype: 'char' | 'double' | 'boolean';
  description: string;
  ucd?: string;
  unit?: string;
  cellOf: (row: Row) => string | number | boolean | null;
}

/** XML cannot carry control characters at all, even escaped. */
const escape = (text: string): string =>
  text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);

function element(name: string, attributes: Record<string, string | undefined>, inner = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escape(value)}"`,
  );
  return `<${name}${pairs.join('')}>${inner}</${name}>`;
}

function document(inner: string): string {
  const attributes = { version: '1.3', xmlns: 'http://www.ivoa.net/xml/VOTable/v1.3' };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('VOTABLE', attributes, inner)}\n`;
}

const status = (value: string, message = ''): string =>
  element('INFO', { name: 'QUERY_STATUS', value }, escape(message));

const results = (inner: string): string => element('RESOURCE', { type: 'results' }, inner);

/** Says it twice: as Simple Cone Search 1.03 asks, and as the later IVOA protocols do. */
export function errorVoTable(message: string): string {
  const info = element('INFO', { ID: 'Error', name: 'Error', value: message });
  return document(info + results(status('ERROR', message)));
}

export function resultVoTable<Row>(fields: Field<Row>[], rows: Row[], isCutShort: boolean): string {
  const cells = rows.map((row) => fields.map((field) => `${field.cellOf(row) ?? ''}`));
  const head = fields.map(({ name, datatype, ucd, unit, description }, column) => {
    const isText = datatype === 'char';
    const isAscii = cells.every((row) => /^[ -~]*$/.test(row[column]));
    const type = {
      datatype: isAscii ? datatype : 'unicodeChar',
      arraysize: isText ? '*' : undefined,
    };
    const inner = element('DESCRIPTION', {}, escape(description));
    return element('FIELD', { name, ...type, ucd, unit }, inner);
  });
  const body = cells.map(
    (row) => `<TR>${row.map((cell) => `<TD>${escape(cell)}</TD>`).join('')}</TR>`,
  );
  const data = element('DATA', {}, element('TABLEDATA', {}, body.join('\n')));
  const table = element('TABLE', {}, [...head, data].join('\n'));
  return document(results(status('OK') + table + (isCutShort ? status('OVERFLOW') : '')));
}
