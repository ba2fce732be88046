import { MessageError } from '../errors.js';
import { MAX_AVRO_DEPTH } from '../limits.js';
import type { Cursor } from './cursor.js';
import type { Schema } from './schema.js';

/** Steps over a value that only the writer knows. */
export function skip(cursor: Cursor, schema: Schema, depth = 0): void {
  if (depth > MAX_AVRO_DEPTH) {
    throw new MessageError('too-large', `a value is nested over ${MAX_AVRO_DEPTH} deep`);
  }
  switch (schema.type) {
    case 'null':
      return;
    case 'record':
      cursor.spend(schema.fields.length);
      return schema.fields.forEach((field) => skip(cursor, field.schema, depth + 1));
    case 'union':
      return skip(cursor, cursor.choice(schema.branches), depth + 1);
    case 'array':
    case 'map':
      return cursor.eachItem(() => {
        if (schema.type === 'map') cursor.bytes();
        skip(cursor, schema.items, depth + 1);
      });
    case 'enum':
      return void cursor.choice(schema.symbols);
    case 'fixed':
      return void cursor.fixed(schema.size);
    case 'string':
      return void cursor.bytes();
    default:
      return void cursor[schema.type]();
  }
}
