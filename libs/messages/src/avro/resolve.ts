import { MessageError, quote } from '../errors.js';
import { scalarReader, type Read } from './scalars.js';
import type { Field, RecordSchema, Schema } from './schema.js';
import { skip } from './skip.js';

/** A fault that knows the path to its field, such as `origin.offset`. */
export class FieldError extends MessageError {
  constructor(
    private readonly path: string,
    private readonly fault: MessageError,
  ) {
    super(fault.kind, `field ${quote(path)}: ${fault.message}`);
  }

  static within(name: string, error: unknown): unknown {
    if (error instanceof FieldError) return new FieldError(`${name}.${error.path}`, error.fault);
    return error instanceof MessageError ? new FieldError(name, error) : error;
  }
}

/**
 * Builds the function that reads data of the writer's schema into the reader's shape. Fields match
 * by name, and a record may have any name. A misfit fails only when a message really holds one.
 */
export function resolve(writer: Schema, reader: Schema): Read {
  if (writer.type === 'union') {
    const branches = writer.branches.map((branch) => lazily(() => resolve(branch, reader)));
    return (cursor) => cursor.choice(branches)(cursor);
  }
  for (const candidate of reader.type === 'union' ? reader.branches : [reader]) {
    const read = match(writer, candidate);
    if (read) return read;
  }
  return misfit(`the writer's ${nameOf(writer)} cannot be read as ${nameOf(reader)}`);
}

function match(writer: Schema, reader: Schema): Read | undefined {
  if (writer.type === 'record' && reader.type === 'record') return recordReader(writer, reader);
  if (writer.type === 'array' && reader.type === 'array') {
    return arrayReader(resolve(writer.items, reader.items));
  }
  if (writer.type === 'map' && reader.type === 'map') {
    return mapReader(resolve(writer.items, reader.items));
  }
  return scalarReader(writer, reader);
}

function recordReader(writer: RecordSchema, reader: RecordSchema): Read {
  const absent = reader.fields.filter(({ name }) => !findField(writer, name));
  const steps = [
    ...absent.map((field) => ({ name: field.name, kept: true, read: defaultReader(field) })),
    ...writer.fields.map(({ name, schema }) => {
      const wanted = findField(reader, name);
      const read: Read = wanted ? resolve(schema, wanted.schema) : (cursor) => skip(cursor, schema);
      return { name, kept: wanted !== undefined, read };
    }),
  ];
  return (cursor) => {
    const record: Record<string, unknown> = {};
    cursor.spend(steps.length);
    for (const { name, kept, read } of steps) {
      try {
        const value = read(cursor);
        if (kept) record[name] = value;
      } catch (error) {
        throw FieldError.within(name, error);
      }
    }
    return record;
  };
}

function defaultReader(field: Field): Read {
  if (field.default === undefined)
    return misfit("the writer's schema lacks it, and it is required");
  return field.default === null ? () => null : () => structuredClone(field.default);
}

function arrayReader(readItem: Read): Read {
  return (cursor) => {
    const items: unknown[] = [];
    cursor.eachItem(() => items.push(readItem(cursor)));
    return items;
  };
}

function mapReader(readValue: Read): Read {
  return (cursor) => {
    const entries: [string, unknown][] = [];
    cursor.eachItem(() => entries.push([cursor.string(), readValue(cursor)]));
    // Unlike assignment, this keeps a key named __proto__ as data.
    return Object.fromEntries(entries);
  };
}

/** Resolving every branch of nested unions could take long, and most never occur. */
function lazily(build: () => Read): Read {
  let read: Read | undefined;
  return (cursor) => (read ??= build())(cursor);
}

function misfit(why: string): Read {
  return () => {
    throw new MessageError('schema-mismatch', why);
  };
}

function findField(record: RecordSchema, name: string): Field | undefined {
  return record.fields.find((field) => field.name === name);
}

function nameOf(schema: Schema): string {
  if (schema.type === 'union') return schema.branches.map(nameOf).join(' or ');
  if (schema.type !== 'long' || typeof schema.logicalType !== 'string') return schema.type;
  return `long ${quote(schema.logicalType)}`;
}
