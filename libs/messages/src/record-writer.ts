import avro from 'avsc';
import { CONTAINER_MAGIC } from './avro/container.js';
import { schemaText, type SchemaName } from './schemas.js';

/** A fixed marker is safe with one block, and makes equal records equal messages. */
const SYNC = Buffer.from('oddlobe-one-item');
const long = avro.Type.forSchema('long');
const metadata = avro.Type.forSchema({ type: 'map', values: 'string' });
/** `toBuffer` writes any record of over a kilobyte twice. Most fit here the first time. */
const scratch = Buffer.alloc(2 ** 18);

class Timestamp extends avro.types.LogicalType {
  override _toValue(time: unknown): number | undefined {
    return time instanceof Date ? time.getTime() : undefined;
  }
}

/** Writes records of one of our schemas, each as a whole Avro container. */
export function recordWriter<T>(name: SchemaName): (record: T) => Buffer {
  let prepared: { type: avro.Type; prefix: Buffer } | undefined;
  return (record) => {
    const { type, prefix } = (prepared ??= prepare(name));
    const length = type.encode(record, scratch);
    const datum = length < 0 ? type.toBuffer(record) : scratch.subarray(0, length);
    return Buffer.concat([prefix, long.toBuffer(datum.length), datum, SYNC]);
  };
}

function prepare(name: SchemaName): { type: avro.Type; prefix: Buffer } {
  // Every message carries its schema, so the documentation stays behind.
  const schema = JSON.parse(schemaText(name), (key, value: unknown) =>
    key === 'doc' ? undefined : value,
  ) as avro.Schema;
  const header = metadata.toBuffer({ 'avro.schema': JSON.stringify(schema), 'avro.codec': 'null' });
  const recordCount = long.toBuffer(1);
  return {
    type: avro.Type.forSchema(schema, { logicalTypes: { 'timestamp-millis': Timestamp } }),
    prefix: Buffer.concat([CONTAINER_MAGIC, header, SYNC, recordCount]),
  };
}
