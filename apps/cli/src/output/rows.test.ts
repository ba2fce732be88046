import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { type Format, RowWriter } from './rows.js';

function print(format: Format, rows: object[]) {
  const output = new PassThrough();
  const writer = new RowWriter(format, ['id', 'value'], output);
  for (const row of rows) writer.write(row);
  writer.end();
  return String(output.read() ?? '');
}

describe('RowWriter', () => {
  it('aligns a table and rounds its numbers', () => {
    const rows = [
      { id: 'long name', value: 1.23456789 },
      { id: 'b', value: 0.0000123456 },
    ];
    expect(print('table', rows)).toBe(
      'id         value\nlong name  1.23457\nb          0.00001235\n',
    );
  });

  it('keeps control characters from the terminal', () => {
    expect(print('table', [{ id: 'a\x1b[2J\nb' }])).toContain('a\\u001b[2J\\u000ab');
  });

  it('keeps formulas as text in CSV, and numbers as numbers', () => {
    const rows = [
      { id: '=SUM(A1,B1)', value: -1.5 },
      { id: '@x "y"', value: null },
    ];
    expect(print('csv', rows)).toBe(`id,value\n"'=SUM(A1,B1)",-1.5\n"'@x ""y""",\n`);
  });

  it('writes every column in JSON Lines, with big integers exact', () => {
    const rows = [{ id: 9007199254740993n }, { id: 7n, value: new Float32Array([0.5]), other: 1 }];
    expect(print('jsonl', rows)).toBe(
      '{"id":"9007199254740993","value":null}\n{"id":7,"value":[0.5]}\n',
    );
  });
});
