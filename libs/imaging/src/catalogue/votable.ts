import { SaxesParser } from 'saxes';
import { frameInRemarks } from './stated-frame.js';
import { type Row, rowOfCells, type StatedFrame, type Table } from './table.js';
import { BinaryRows, type VoField } from './votable-binary.js';

type Attributes = Partial<Record<string, string>>;
type Heading = Omit<Table, 'rows'>;
/** A table's heading comes before its rows. */
type Part = Heading | Row | 'end of table';

/** The tables of a VOTable, in the TABLEDATA, BINARY or BINARY2 serialisation. */
export function* readVoTables(pieces: Iterable<string>): Generator<Table> {
  const parts = readParts(pieces);
  const next = (): Part | undefined => parts.next().value;
  function* rows(): Generator<Row> {
    for (let part = next(); typeof part === 'object' && 'place' in part; part = next()) yield part;
  }
  for (let part = next(); part; part = next()) {
    if (typeof part === 'object' && 'columns' in part) yield { ...part, rows };
  }
}

function* readParts(pieces: Iterable<string>): Generator<Part, undefined> {
  const reader = new VoTableReader();
  let isFirst = true;
  for (const piece of pieces) {
    // An XML prolog must come first, but pasted files have blank lines before it.
    yield* reader.write(isFirst ? piece.replace(/^(\s*)<\?xml[^>]*>/, '$1') : piece);
    isFirst = false;
  }
  yield* reader.write(null);
}

class VoTableReader {
  private readonly parser = new SaxesParser();
  private readonly systems = new Map<string | undefined, StatedFrame>();
  private parts: Part[] = [];
  private fields: Attributes[] = [];
  /** The field whose tag is open. */
  private field?: Attributes;
  private parameters = '';
  private heading?: { columns: VoField[] } & Heading;
  private binary?: BinaryRows;
  private cells: string[] = [];
  private text = '';
  private rowLine = 0;

  constructor() {
    const { parser } = this;
    parser.on('opentag', ({ name, attributes }) => this.open(localName(name), attributes));
    parser.on('closetag', ({ name }) => this.close(localName(name)));
    parser.on('text', (text) => this.addText(text));
    parser.on('cdata', (text) => this.addText(text));
    parser.on('error', ({ message }) => {
      const cause = message.replace(/^[\d:]+ |\.$/g, '');
      throw new Error(`line ${parser.line}: the XML is malformed (${cause})`);
    });
  }

  /** The parts that this text completes. Null ends the document. */
  write(xml: string | null): Part[] {
    this.parser.write(xml);
    // The parser holds text until the next tag, and a STREAM is one long text. A comment frees it.
    if (this.binary && xml && /^[^<]*[\w+/\s]{16}$/.test(xml)) this.parser.write('<!---->');
    return this.parts.splice(0);
  }

  private open(tag: string, attributes: Attributes): void {
    this.text = '';
    if (tag === 'TD') return;
    if (tag === 'TR') [this.cells, this.rowLine] = [[], this.parser.line];
    checkSupported(tag, attributes);
    const { ID, name, value, system = 'eq_FK5', equinox } = attributes;
    if (tag === 'COOSYS') this.systems.set(ID, { system, equinox });
    if (tag === 'PARAM' || tag === 'INFO') this.parameters += `${name} = ${value?.slice(0, 20)}\n`;
    if (tag === 'TABLE') [this.fields, this.heading] = [[], undefined];
    if (tag === 'FIELD') this.fields.push((this.field = { ...attributes }));
    if (tag === 'TABLEDATA') this.announce('line');
    if (tag.startsWith('BINARY'))
      this.binary = new BinaryRows(this.announce('row'), tag === 'BINARY2');
  }

  private addText(text: string): void {
    if (this.binary) this.parts = this.parts.concat(this.binary.add(text));
    else this.text += text;
  }

  private close(tag: string): void {
    if (tag === 'TD') this.cells.push(this.text.trim());
    if (tag === 'TR' && this.cells.some((cell) => cell !== '')) {
      this.parts.push(rowOfCells(this.rowLine, this.cells, this.fields.length));
    }
    if (tag === 'DESCRIPTION' && this.field) this.field.description = this.text;
    if (tag === 'FIELD') this.field = undefined;
    if (tag.startsWith('BINARY') && this.binary) {
      this.parts.push(...this.binary.end());
      this.binary = undefined;
    }
    if (tag === 'TABLE') {
      if (!this.heading) this.announce('row');
      this.parts.push('end of table');
    }
  }

  private announce(placeName: Table['placeName']): VoField[] {
    const columns = this.fields.map(
      ({ name, ID, ref, unit, ucd, description, datatype = '', arraysize = '1' }): VoField => {
        const frame = ref === undefined ? undefined : this.systems.get(ref);
        return { name: name ?? ID ?? '', unit, ucd, description, frame, datatype, arraysize };
      },
    );
    // A system that some field claims is not meant for the others.
    const unclaimed = [...this.systems].filter(
      ([id]) => !id || this.fields.every(({ ref }) => ref !== id),
    );
    const frame = unclaimed.length === 1 ? unclaimed[0][1] : frameInRemarks(this.parameters);
    this.parts.push((this.heading = { columns, frame, placeName }));
    return columns;
  }
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1).toUpperCase();

function checkSupported(tag: string, { href, encoding = 'base64' }: Attributes): void {
  if (tag === 'HTML') throw new Error('this is a web page; save its table as CSV');
  const isElsewhere = tag === 'STREAM' && (href !== undefined || encoding !== 'base64');
  if (tag === 'FITS' || tag === 'PARQUET' || isElsewhere) {
    throw new Error('the rows are in a FITS stream or another file; save them as TABLEDATA');
  }
}
