import { LRUCache } from 'lru-cache';
import type { Framed } from './avro/container.js';
import { Cursor } from './avro/cursor.js';
import { resolve } from './avro/resolve.js';
import type { Read } from './avro/scalars.js';
import { parseSchema } from './avro/schema.js';
import { schemaText, type SchemaName } from './schemas.js';

/** Reads data of any writer's schema into the shape of one of ours. */
export function recordReader<T>(name: SchemaName): (framed: Framed) => T {
  const byWriter = new LRUCache<string, Read>({
    max: 32,
    memoMethod: (writer) => resolve(parseSchema(writer), parseSchema(schemaText(name))),
  });
  return ({ schema, datum }) => {
    const cursor = new Cursor(datum);
    const record = byWriter.memo(schema)(cursor);
    cursor.expectEnd();
    return record as T;
  };
}
