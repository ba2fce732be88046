import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memorySource } from '../byte-source.js';
import { openFits } from '../fits/open-fits.js';
import { hdu, primary, saved, shape, SKY } from '../testing/fits-file.js';
import { readCatalogue } from './read-catalogue.js';

async function read(content: Buffer | string) {
  const catalogue = await readCatalogue(saved(content));
  const { sources, badRows, warnings } = catalogue;
  catalogue.close();
  return { sources, badRows, warnings };
}

const SOURCES = [
  { name: 'A', ra: expect.closeTo(150.5, 9), dec: expect.closeTo(-0.5, 9) },
  { name: 'B', ra: expect.closeTo(15, 9), dec: expect.closeTo(45.25, 9) },
];
const CSV = 'Source_Name,RA,DEC\nA,150.5,-0.5\nB,15,45.25\n';

const voTable = (fields: string, data: string) =>
  `<?xml version="1.0"?>\n<VOTABLE><RESOURCE><TABLE>${fields}\n<DATA>${data}</DATA></TABLE></RESOURCE></VOTABLE>`;
const FIELDS =
  '<FIELD name="x" ucd="meta.id;meta.main"/><FIELD name="y" ucd="pos.eq.ra;meta.main"/><FIELD name="z" ucd="pos.eq.dec;meta.main"/>';
const DOUBLES = '<FIELD name="ra" datatype="double"/><FIELD name="dec" datatype="double"/>';
const tableData = (...rows: string[][]) =>
  `<TABLEDATA>\n${rows.map((row) => `<TR>${row.map((cell) => `<TD>${cell}</TD>`).join('')}</TR>\n`).join('')}</TABLEDATA>`;

function fitsTable() {
  const rows = Buffer.alloc(27);
  [['A', 301, -0.5] as const, ['B', 30, 45.25] as const, ['C', -1, 0] as const].forEach(
    ([name, ra, dec], i) => {
      rows.write(name, 9 * i);
      rows.writeInt32BE(ra, 9 * i + 1);
      rows.writeFloatBE(dec, 9 * i + 5);
    },
  );
  const columns = {
    TTYPE1: "'name'",
    TFORM1: "'A'",
    TTYPE2: "'ra'",
    TFORM2: "'1J'",
    TSCAL2: 0.5,
    TNULL2: -1,
    TTYPE3: "'dec'",
    TFORM3: "'E'",
  };
  return Buffer.concat([
    primary(shape(8)),
    hdu({ XTENSION: "'BINTABLE'", ...shape(8, 9, 3), TFIELDS: 3, ...columns }, rows),
  ]);
}

describe('the same two sources', () => {
  it.each(
    Object.entries({
      CSV,
      'text pasted from Markdown': `\`\`\`csv\n${CSV}\`\`\`\n`,
      gzip: gzipSync(CSV),
      'a byte-order mark and CRLF': `\ufeff${CSV.replaceAll('\n', '\r\n')}`,
      'CR alone, and no last line break': CSV.trim().replaceAll('\n', '\r'),
      'UTF-16 with tabs': Buffer.from(`\ufeff${CSV.replaceAll(',', '\t')}`, 'utf16le'),
      'big-endian UTF-16 with no mark': Buffer.from(CSV, 'utf16le').swap16(),
      'semicolons and decimal commas': `sep=;\n${CSV.replaceAll(',', ';').replaceAll('.', ',')}`,
      'quoted decimal commas': '"name","ra","dec"\n"A","150,5","-0,5"\n"B", "15", "45,25"\n',
      'titles, remarks and empty rows': `RA and Dec of my sources,,\n,,\n${CSV.replace('\nB', '\n\n,,\n# C,1,2\n# a 5" beam\nB')}\n,,\n`,
      'a comment that looks like a header': `# columns: name, ra, dec\n${CSV.replaceAll(',', ' ').replace('\nA', '\n# RA and Dec in degrees\nA')}`,
      'a repeated header and ragged rows':
        'id,ra,dec,note\nA,150.5,-0.5\nid,ra,dec,note\nB,15,45.25,,,\n',
      'a note over two lines':
        'id,note,ra,dec\nA,"one\n# two, ""three""",150.5,-0.5\nB,,15,45.25\n',
      'units in the header': 'NAME, R.A. (hours), Dec [deg]\nA,10.0333333333333,-0.5\nB,1,45.25\n',
      sexagesimal: 'Name;RA (J2000);Dec (J2000)\nA;10:02:00,0;-00:30:00\nB;01 00 00;+45 15 00\n',
      PyBDSF:
        '# Source list\n# Equinox : 2000.0\n\n# Source_id, Isl_id, RA, E_RA, DEC\nA, 0, 150.5, 0.1, -0.5\nB, 0, 15, 0.1, 45.25\n',
      Aegean:
        'island\tsource\tra_str\tdec_str\tra\terr_ra\tdec\tuuid\n1\t0\t\t\t150.5\t0\t-0.5\tA\n1\t1\t\t\t15\t0\t45.25\tB\n',
      Selavy:
        '#  island_id  component_name  ra_hms_cont  dec_dms_cont  ra_deg_cont  dec_deg_cont\n#  --  [deg]\n  i1  A  10:02:00  -00.30.00  150.5  -0.5\n  i1  B  01:00:00  +45.15.00  15  45.25\n',
      VizieR:
        '#RESOURCE=yCat\n\nName\tRAJ2000\tDEJ2000\n \t"h:m:s"\t"d:m:s"\n----\t---\t---\nA\t10 02 00\t-00 30 00\nB\t01 00 00\t+45 15 00\n',
      VOTable: voTable(
        FIELDS,
        tableData(['A', ' 150.5 ', '-0.5'], ['<![CDATA[B]]>', '15', '45.25']),
      ),
    }),
  )('as %s', async (_, content) => {
    expect(await read(content)).toEqual({
      sources: SOURCES,
      badRows: [],
      warnings: [],
    });
  });

  it('as a FITS table with scaled and null cells', async () => {
    expect(await read(fitsTable())).toMatchObject({
      sources: SOURCES,
      badRows: [{ name: 'C', problem: 'row 3: ra is empty' }],
    });
  });
});

it('converts galactic positions', async () => {
  const { sources } = await read('GLON,GLAT\n0,0\n');
  expect(sources).toEqual([{ ra: expect.closeTo(266.405, 3), dec: expect.closeTo(-28.936, 3) }]);
});

it("does not take a spreadsheet's error for a comment", async () => {
  const { sources } = await read('name,ra,dec\n#NAME?,1,2\n#N/A,3,4\n#old,5,6\n');
  expect(sources).toEqual([
    { ra: 1, dec: 2 },
    { ra: 3, dec: 4 },
  ]);
});

it('says when it had to guess the encoding', async () => {
  const catalogue = await read(Buffer.from('name,ra,dec\nBoötes,1°,2°\n', 'latin1'));
  expect(catalogue).toMatchObject({
    sources: [{ name: 'Boötes', ra: 1, dec: 2 }],
    warnings: [expect.stringContaining('Windows-1252')],
  });
});

it('names bad rows by their lines and keeps the rest', async () => {
  const lines = [
    '# title',
    'id,ra,dec',
    'X,abc,1',
    '',
    '"A",150.5,-0.5',
    '"Y\r\nY",1,95',
    'Z,1,5,2,5',
    'W,1',
    'B,15,45.25',
  ];
  expect(await read(lines.join('\r\n'))).toMatchObject({
    sources: SOURCES,
    badRows: [
      { name: 'X', problem: 'line 3: ra = "abc" is not a right ascension' },
      { problem: 'line 6: dec = "95" is not a declination' },
      { problem: 'line 8: it has 5 cells where the header has 3' },
      { name: 'W', problem: 'line 9: dec is empty' },
    ],
  });
  const { badRows } = await read(voTable(FIELDS, tableData(['A', '1', '2'], ['B', '', '2'])));
  expect(badRows).toEqual([{ name: 'B', problem: 'line 5: y is empty' }]);
});

it.each([
  ['', 'the file is empty'],
  ['A title\nname,x,y\nA,1,2\n', 'its columns are name, x, y. Name the two with --ra-column'],
  ['name,ra,dec\n', 'the table has no rows'],
  ['ra,dec\n1,100\n2,200\n', 'no row has a position (2 tried); line 2: dec = "100"'],
  ['PAR1 ra dec PAR1', 'the Parquet file is damaged'],
  ['<html><table></table></html>', 'a web page'],
  [`${CSV}"C,1,2\n"D",3,4\n`, 'line 4: a quotation mark is not closed'],
  ['name,RA (B1875),Dec (B1875)\nA,1,2\n', 'the frame FK4 1875 is not supported'],
  [`${CSV}"C,1,2\nD,3,4\n`, 'line 4: a quotation mark is not closed'],
  ['PK\x03\x04', 'save the table as CSV'],
  [voTable('<FIELD name="flux"/>', ''), 'its columns are flux'],
  [voTable(FIELDS, '<TABLEDATA><TR>'), 'line 3: the XML is malformed'],
  [voTable(`<COOSYS system="ecl_FK5"/>${FIELDS}`, ''), 'the frame ECL_FK5'],
  [voTable(FIELDS, '<BINARY><STREAM href="rows.bin"/></BINARY>'), 'another file'],
  [voTable(DOUBLES, '<BINARY><STREAM>AAAA</STREAM></BINARY>'), 'row 1 is cut short'],
])('refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

it('reads back any name that is quoted as CSV quotes it', async () => {
  const name = fc.string({ unit: fc.constantFrom(...'a"\n,;| \té') }).map((text) => `x${text}x`);
  const property = fc.asyncProperty(
    fc.array(name, { minLength: 1 }),
    fc.constantFrom(...',;\t '),
    async (names, mark) => {
      const rows = names.map((text) => [`"${text.replaceAll('"', '""')}"`, 1.5, 2.5].join(mark));
      const { sources, badRows } = await read(
        [['name', 'ra', 'dec'].join(mark), ...rows].join('\n'),
      );
      expect([sources.map((source) => source.name), badRows]).toEqual([names, []]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('a catalogue that is read in many pieces', () => {
  const rows = Array.from({ length: 10_000 }, (_, i) => ({
    name: `é${i}`,
    ra: 150,
    dec: 25 + i / 1000,
  }));
  const csv = ['name,ra,dec', ...rows.map((row) => Object.values(row).join())].join('\r\n');
  const image = (cards = {}) => {
    const file = primary(
      { ...shape(8, 9, 9), ...SKY, CRPIX1: 5, CRPIX2: 5, ...cards },
      Buffer.alloc(81),
    );
    const { wcs, width, height } = openFits(memorySource(file), {});
    return { wcs: wcs!, width, height };
  };

  it('loses no row between them', async () => {
    expect((await read(csv)).sources).toEqual(rows);
    const bytes = Buffer.from(
      Float64Array.from(rows.flatMap(({ ra, dec }) => [ra, dec])).buffer,
    ).swap64();
    const base64 = bytes.toString('base64').replace(/.{75}/g, '$&\n');
    const { sources } = await read(voTable(DOUBLES, `<BINARY><STREAM>${base64}</STREAM></BINARY>`));
    expect(sources).toEqual(rows.map(({ ra, dec }) => ({ ra, dec })));
  });

  it("loses no row between the parts of Parquet's row groups", async () => {
    const path = saved('');
    const instance = await DuckDBInstance.create();
    const connection = await instance.connect();
    await connection.run(`
      COPY (SELECT range AS id, range / 1000 AS ra, nullif(range, 70000) / 2000 AS "dec" FROM range(80000))
      TO '${path}' (FORMAT parquet, ROW_GROUP_SIZE 60000)`);
    connection.closeSync();
    instance.closeSync();
    const { sources, badRows } = await read(readFileSync(path));
    expect(sources).toHaveLength(79_999);
    expect(sources.find(({ name, ra }) => Number(name) / 1000 !== ra)).toBeUndefined();
    expect(new Set(sources.map(({ name }) => name)).size).toBe(79_999);
    expect(badRows).toEqual([{ name: '70000', problem: 'row 70001: dec is empty' }]);
  });

  it('gives the rows on an image, or says where each of the two lies', async () => {
    const catalogue = await readCatalogue(saved(csv), { carryColumns: ['dec'] });
    expect(catalogue.rowsIn(image())).toEqual(
      rows.slice(4998, 5003).map((row) => ({ ...row, columns: { dec: `${row.dec}` } })),
    );
    const elsewhere = image({ CRVAL1: 0, CRVAL2: -5, CDELT1: -0.1, CDELT2: 0.1 });
    expect(catalogue.rowsIn(elsewhere)).toEqual([]);
    expect(catalogue.explainMiss(elsewhere)).toBe(
      'the catalogue lies at RA 150.00°, Dec 25.00° to 35.00°, and the image at RA 359.55° to 0.45°, Dec -5.45° to -4.55°',
    );
    catalogue.close();
  });

  it('counts the bad rows that it does not list', async () => {
    const { badRows } = await read(`ra,dec\n1,2\n${'x,y\n'.repeat(10_005)}`);
    expect(badRows).toHaveLength(10_001);
    expect(badRows.at(-1)).toEqual({ problem: '5 more rows are bad' });
  });
});
