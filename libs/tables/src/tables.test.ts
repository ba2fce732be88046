import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { describeWith } from '../../../test/support/needs.js';
import { askPython } from '../../../test/support/python.js';
import { scratchFolder } from '../../../test/support/scratch.js';
import { type Batches, namedColumn, writeCsv, writeFitsTable, writeVoTable } from './index.js';

it('writes CSV that gives any text back, behind an apostrophe if it is a formula', async () => {
  const columns = [namedColumn('a', 'text'), namedColumn('b', 'text')];
  const texts = fc.string({ unit: fc.constantFrom(...'a",;\n\r\t =@é') });
  const property = fc.asyncProperty(texts, texts, async (a, b) => {
    const [, row] = parse(await text(writeCsv(columns, [[[a, b]]])));
    expect(row.map((cell) => cell.replace(/^'/, ''))).toEqual([a, b]);
    for (const cell of row) expect(cell).not.toMatch(/^\s*[=@]/);
  });
  await fc.assert(property, { seed: 1 });
});

it('gives a unit to quantities alone', () => {
  expect(namedColumn('RA', 'number').unit).toBe('deg');
  expect(namedColumn('ra', 'text').unit).toBeUndefined();
  expect(namedColumn('constructor', 'number')).toEqual({ name: 'constructor', type: 'number' });
});

it('keeps the order of more rows than it holds in memory', async () => {
  const batches = Array.from({ length: 12 }, (_, i) => [[i, 'x'.repeat(2 ** 20)]]);
  const columns = [namedColumn('n', 'integer'), namedColumn('long', 'text')];
  const file = await text(writeVoTable(columns, batches));
  const numbers = [...file.matchAll(/<TR><TD>(\d+)/g)].map((found) => Number(found[1]));
  expect(numbers).toEqual([...batches.keys()]);
});

describeWith(['python'], 'astropy', () => {
  it('finds no fault in the files, and reads every type and its missing value', async () => {
    const columns = [
      namedColumn('note', 'text'),
      namedColumn('offset_arcsec', 'number'),
      namedColumn('count', 'integer'),
      namedColumn('hash', 'integer'),
      namedColumn('alert', 'boolean'),
      namedColumn('descriptor', 'numbers'),
    ];
    const rows: Batches = [
      [["it's <5″> & é", -1.5e-7, 9007199254740993n, 2n ** 64n, true, [0.5, 2]]],
      [[null, null, null, null, false, null]],
      [['a', Infinity, -3, 1n, false, [1, null]]],
    ];
    const folder = scratchFolder();
    for (const [name, batches] of Object.entries({ full: rows, none: [] })) {
      writeFileSync(join(folder, `${name}.fits`), await buffer(writeFitsTable(columns, batches)));
      writeFileSync(join(folder, `${name}.vot`), await buffer(writeVoTable(columns, batches)));
    }
    const [fits, vot] = askPython(
      `
from astropy.io import fits, votable
from astropy.table import Table
fits.open(given + '/full.fits').verify('exception')
votable.parse(given + '/full.vot', verify='exception')
answer = []
for format in ['fits', 'vot']:
    table = Table.read(f'{given}/full.{format}')
    answer.append({name: [str(cell) for cell in table[name]] for name in table.colnames})
    answer[-1]['unit'] = str(table['offset_arcsec'].unit)
    answer[-1]['none'] = len(Table.read(f'{given}/none.{format}'))`,
      folder,
    );
    const common = {
      offset_arcsec: ['-1.5e-07', '--', 'inf'],
      count: ['9007199254740993', '--', '-3'],
      alert: ['True', 'False', 'False'],
      unit: 'arcsec',
      none: 0,
    };
    expect(fits).toEqual({
      ...common,
      note: [String.raw`it's <5\u2033> & \u00e9`, '--', 'a'],
      hash: ['18446744073709551616', '--', '1'],
      descriptor: ['[0.5 2.0]', '[-- --]', '[1.0 --]'],
    });
    expect(vot).toEqual({
      ...common,
      note: ["it's <5″> & é", '', 'a'],
      hash: ['18446744073709551616', '', '1'],
      descriptor: ['[0.5 2.0]', '[]', '[1.0 --]'],
    });
  });
});
