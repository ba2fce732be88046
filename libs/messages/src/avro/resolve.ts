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
  if (reader.type === 'map') return metadataReader(writer);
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

type Entry = [key: string, text: unknown];

/** Our only maps are metadata, which a sender may also leave null or declare as a record. */
function metadataReader(writer: Schema): Read | undefined {
  // Unlike assignment, this keeps a key named __proto__ as data.
  const toObject = (entries: Entry[]): object =>
    Object.fromEntries(entries.filter(([, text]) => text !== null));

  if (writer.type === 'null') return () => ({});
  if (writer.type === 'record') {
    const fields = writer.fields.map(({ name, schema }) => ({ name, read: textReader(schema) }));
    return (cursor) => toObject(fields.map(({ name, read }) => [name, read(cursor)]));
  }
  if (writer.type !== 'map') return undefined;
  const readValue = textReader(writer.items);
  return (cursor) => {
    const entries: Entry[] = [];
    cursor.eachItem(() => entries.push([cursor.string(), readValue(cursor)]));
    return toObject(entries);
  };
}

/** Reads any single value as text, and null as null. */
export function textReader(writer: Schema): Read {
  switch (writer.type) {
    case 'union': {
      const branches = writer.branches.map(textReader);
      return (cursor) => cursor.choice(branches)(cursor);
    }
    case 'null':
      return () => null;
    case 'boolean':
      return (cursor) => String(cursor.boolean());
    case 'double':
      return (cursor) => String(cursor.double());
    case 'float':
      return (cursor) => shortestText(cursor.float());
    default:
      return resolve(writer, { type: 'string' });
  }
}

/** A float of 0.1 would otherwise read 0.10000000149011612. Nine digits tell any two apart. */
function shortestText(float: number): string {
  const rounded = [6, 7, 8, 9].map((digits) => Number(float.toPrecision(digits)));
  return String(rounded.find((value) => Math.fround(value) === float) ?? float);
}

/** Resolving every branch of nested unions could take long, and most never occur. */
export function lazily(build: () => Read): Read {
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
  const logicalType = 'logicalType' in schema ? schema.logicalType : undefined;
  return logicalType ? `${schema.type} ${quote(logicalType)}` : schema.type;
}
