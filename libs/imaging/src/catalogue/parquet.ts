import {
  type AsyncBuffer,
  cachedAsyncBuffer,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import type { ByteSource } from '../byte-source.js';
import { readAstropyMetadata } from './astropy-metadata.js';
import { frameInRemarks } from './stated-frame.js';
import { cellOfValue, describeColumns, type Row, type Table } from './table.js';
import { readVoTables } from './votable.js';

/** A row group may hold a whole survey, so it is decoded a part at a time. */
const CELLS_AT_ONCE = 2 ** 17;

export async function readParquet(source: ByteSource): Promise<Table> {
  const file: AsyncBuffer = {
    byteLength: source.size,
    slice: (start, end = source.size) => ownBuffer(source.read(start, end - start)),
  };
  const metadata = await parquetMetadataAsync(file).catch(damaged);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const { columns, frame } = describe(metadata.key_value_metadata);

  async function* rows(wanted: readonly number[]): AsyncGenerator<Row> {
    const step = Math.ceil(CELLS_AT_ONCE / wanted.length);
    let groupEnd = 0;
    for (const group of metadata.row_groups) {
      const groupStart = groupEnd;
      groupEnd += Number(group.num_rows);
      // The cache holds this group's compressed columns, which every part needs again.
      const options = { file: cachedAsyncBuffer(file), rowStart: groupStart, rowEnd: groupEnd };
      const scan = await parquetScan({ ...options, metadata, compressors }).catch(damaged);
      for (let rowStart = groupStart; rowStart < groupEnd; rowStart += step) {
        const rowEnd = Math.min(rowStart + step, groupEnd);
        const values: ArrayLike<unknown>[] = [];
        for (const i of wanted) {
          values[i] = await scan.readColumn({ column: names[i], rowStart, rowEnd }).catch(damaged);
        }
        for (let row = 0; row < rowEnd - rowStart; row++) {
          yield { place: rowStart + row + 1, cell: (i) => cellOfValue(values[i][row]) };
        }
      }
    }
  }
  const named = names.map((name) => ({ name }));
  return { columns: describeColumns(named, columns), frame, placeName: 'row', rows };
}

/** Parquet has no units or frames. astropy and the Virtual Observatory each put them in its metadata. */
function describe(
  entries: { key: string; value?: string }[] = [],
): Pick<Table, 'columns' | 'frame'> {
  const valueOf = (wanted: string): string | undefined =>
    entries.find(({ key }) => key === wanted)?.value;
  const [yaml, xml] = [valueOf('table_meta_yaml'), valueOf('IVOA.VOTable-Parquet.content')];
  const [voTable] = xml ? readVoTables([xml]) : [];
  if (voTable) return voTable;
  if (yaml) return readAstropyMetadata(yaml);
  const remarks = entries.map(({ key, value }) => `${key}: ${value}`).join('\n');
  return { columns: [], frame: frameInRemarks(remarks) };
}

const ownBuffer = (bytes: Buffer): ArrayBuffer =>
  (bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes))
    .buffer as ArrayBuffer;

function damaged(cause: unknown): never {
  throw new Error(`the Parquet file is damaged or cut short (${(cause as Error).message})`, {
    cause,
  });
}
