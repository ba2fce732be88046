import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import type { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { type Answer, HistoryReader } from '#history';
import { serveSchema, UsageError } from '#settings';
import { type Format, QUERY_FORMATS, RowWriter } from '../../output/rows.js';

export interface QueryOptions {
  data?: string;
  format?: Format | 'parquet';
  out?: string;
}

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
  if (format === 'parquet') {
    if (out === undefined) throw new UsageError('--format parquet needs --out FILE');
    return (reader, sql) => reader.exportParquet(sql, out);
  }
  return async (reader, sql) => {
    // The file is opened second, so that a mistyped query leaves an earlier export alone.
    const answer = await reader.run(sql);
    await (out === undefined ? print(answer, format) : save(answer, format, out));
  };
}

function formatOfFile(file = ''): NonNullable<QueryOptions['format']> {
  return QUERY_FORMATS.find((format) => extname(file).toLowerCase() === `.${format}`) ?? 'table';
}

async function save(answer: Answer, format: Format, file: string): Promise<void> {
  const output = (await open(file, 'w')).createWriteStream();
  await Promise.all([finished(output), print(answer, format, output).finally(() => output.end())]);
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
