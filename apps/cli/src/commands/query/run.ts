import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import { type Answer, HistoryReader } from '#history';
import { serveSchema, UsageError } from '#settings';
import { type Cell, namedColumn, type Row, writeFitsTable, writeVoTable } from '#tables';
import { toCell } from '../../output/cells.js';
import { type Format, type QUERY_FORMATS, RowWriter } from '../../output/rows.js';
import { note } from '../../output/text.js';

type QueryFormat = (typeof QUERY_FORMATS)[number];

export interface QueryOptions {
  data?: string;
  format?: QueryFormat;
  out?: string;
}

const FORMATS_BY_EXTENSION: Record<string, QueryFormat | undefined> = {
  '.csv': 'csv',
  '.jsonl': 'jsonl',
  '.parquet': 'parquet',
  '.fits': 'fits',
  '.fit': 'fits',
  '.vot': 'vot',
  '.votable': 'vot',
  '.xml': 'vot',
  '.txt': 'table',
};

export async function query(argument: string, options: QueryOptions): Promise<void> {
  const sql = argument === '-' ? await text(process.stdin) : argument;
  if (sql.trim() === '') throw new UsageError('the query is empty');
  const write = chooseOutput(options);

  const reader = await HistoryReader.open(serveSchema.shape.data.parse(options.data));
  try {
    await write(reader, sql);
  } finally {
    reader.close();
  }
}

type Output = (reader: HistoryReader, sql: string) => Promise<void>;

function chooseOutput({ out, format = formatOfFile(out) }: QueryOptions): Output {
  if (format === 'parquet' || format === 'fits') {
    if (out === undefined) throw new UsageError(`--format ${format} needs --out FILE`);
    if (format === 'parquet') return (reader, sql) => reader.exportParquet(sql, out);
  }
  return async (reader, sql) => {
    // The file is opened last, so that a mistyped query leaves an earlier export alone.
    const answer = await reader.run(sql);
    if (format === 'fits' || format === 'vot') {
      const columns = answer.columns.map((name, i) => namedColumn(name, answer.types[i]));
      const pieces = (format === 'fits' ? writeFitsTable : writeVoTable)(columns, rowsOf(answer));
      return pipeline(pieces, out === undefined ? process.stdout : await create(out));
    }
    if (out === undefined) return print(answer, format);
    const output = await create(out);
    await Promise.all([
      finished(output),
      print(answer, format, output).finally(() => output.end()),
    ]);
  };
}

function formatOfFile(file: string | undefined): QueryFormat {
  if (file === undefined) return 'table';
  const format = FORMATS_BY_EXTENSION[extname(file).toLowerCase()];
  if (format) return format;
  const known = Object.keys(FORMATS_BY_EXTENSION).join(', ');
  note(`Writing ${file} as plain text. For another format, give --format or one of ${known}`);
  return 'table';
}

const create = async (file: string): Promise<Writable> =>
  (await open(file, 'w')).createWriteStream();

async function* rowsOf({ columns, types, batches }: Answer): AsyncGenerator<Row[]> {
  const cellOf = (value: unknown, i: number): Cell =>
    types[i] === 'numbers' ? (value as Cell) : toCell(value);
  for await (const rows of batches) {
    yield rows.map((row) => columns.map((column, i) => cellOf(row[column], i)));
  }
}

async function print(answer: Answer, format: Format, output?: Writable): Promise<void> {
  const writer = new RowWriter(format, answer.columns, output);
  try {
    for await (const rows of answer.batches) {
      for (const row of rows) writer.write(row);
      await writer.drained();
    }
  } finally {
    writer.end();
  }
}
