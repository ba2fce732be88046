import { MessageError, quote } from '../errors.js';
import { MAX_AVRO_DEPTH, MAX_SCHEMA_BYTES } from '../limits.js';

const PRIMITIVES = [
  'null',
  'boolean',
  'int',
  'long',
  'float',
  'double',
  'bytes',
  'string',
] as const;

export interface Field {
  name: string;
  schema: Schema;
  default: unknown;
}

export interface RecordSchema {
  type: 'record';
  name: string;
  fields: Field[];
}

/** Only for the logical types that change how we read a value. `scale` is a decimal's. */
interface Annotation {
  logicalType?: string;
  scale?: number;
}

/** An Avro schema with its names in full and its references followed. It may have cycles. */
export type Schema =
  | ({ type: (typeof PRIMITIVES)[number] } & Annotation)
  | { type: 'array' | 'map'; items: Schema }
  | { type: 'union'; branches: Schema[] }
  | { type: 'enum'; name: string; symbols: string[] }
  | ({ type: 'fixed'; name: string; size: number } & Annotation)
  | RecordSchema;

type JsonObject = Record<string, unknown>;

interface Scope {
  named: Map<string, Schema>;
  namespace: string;
  depth: number;
}

const invalid = (why: string): MessageError =>
  new MessageError('invalid-schema', `the writer's schema ${why}`);

/** Parses a schema from an unknown sender. Unlike avsc, it turns none of the text into code. */
export function parseSchema(text: string): Schema {
  if (text.length > MAX_SCHEMA_BYTES) {
    throw new MessageError('too-large', `the writer's schema is over ${MAX_SCHEMA_BYTES} bytes`);
  }
  return parse(parseJson(text), { named: new Map(), namespace: '', depth: 0 });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw invalid('is not JSON');
  }
}

function parse(json: unknown, outer: Scope): Schema {
  if (outer.depth > MAX_AVRO_DEPTH) throw invalid(`is nested over ${MAX_AVRO_DEPTH} deep`);
  const scope = { ...outer, depth: outer.depth + 1 };
  if (typeof json === 'string') return lookUp(json, scope);
  if (Array.isArray(json)) return parseUnion(json, scope);

  const object = asObject(json);
  switch (object.type) {
    case 'array':
      return { type: 'array', items: parse(object.items, scope) };
    case 'map':
      return { type: 'map', items: parse(object.values, scope) };
    case 'enum':
      return define(scope, {
        type: 'enum',
        name: fullName(object, scope),
        symbols: asList(object.symbols).map(asName),
      });
    case 'fixed':
      if (!Number.isSafeInteger(object.size)) throw invalid('has a fixed type with no size');
      return define(scope, {
        type: 'fixed',
        name: fullName(object, scope),
        size: Number(object.size),
        ...annotationOf(object),
      });
    case 'record':
      return parseRecord(object, scope);
    case 'long':
    case 'bytes':
      return { type: object.type, ...annotationOf(object) };
    default:
      return parse(object.type, scope);
  }
}

/** The specification has a reader ignore a logical type that is unknown or invalid. */
function annotationOf({ type, logicalType, precision, scale = 0, size }: JsonObject): Annotation {
  if (typeof logicalType !== 'string') return {};
  if (logicalType === 'decimal' && type !== 'long') {
    const [digits, places] = [precision, scale].map((n) => (Number.isInteger(n) ? Number(n) : NaN));
    return digits > 0 && places >= 0 && places <= digits ? { logicalType, scale: places } : {};
  }
  const isKnown =
    (type === 'long' &&
      /^((local-)?timestamp-(millis|micros|nanos)|time-micros)$/.test(logicalType)) ||
    (type === 'bytes' && logicalType === 'big-decimal') ||
    (type === 'fixed' && logicalType === 'uuid' && size === 16);
  return isKnown ? { logicalType } : {};
}

function parseUnion(json: unknown[], scope: Scope): Schema {
  const branches = json.map((branch) => parse(branch, scope));
  if (branches.some(({ type }) => type === 'union')) throw invalid('has a union within a union');
  return { type: 'union', branches };
}

function parseRecord(object: JsonObject, scope: Scope): Schema {
  const name = fullName(object, scope);
  const record = define<RecordSchema>(scope, { type: 'record', name, fields: [] });
  const inner = { ...scope, namespace: name.slice(0, Math.max(name.lastIndexOf('.'), 0)) };
  const seen = new Set<string>();
  for (const field of asList(object.fields).map(asObject)) {
    const fieldName = asName(field.name);
    if (seen.has(fieldName)) throw invalid(`has the field ${quote(fieldName)} twice`);
    seen.add(fieldName);
    record.fields.push({
      name: fieldName,
      schema: parse(field.type, inner),
      default: field.default,
    });
  }
  return record;
}

function lookUp(name: string, { named, namespace }: Scope): Schema {
  const primitive = PRIMITIVES.find((type) => type === name);
  if (primitive) return { type: primitive };
  const schema = named.get(qualify(name, namespace)) ?? named.get(name);
  if (!schema) throw invalid(`uses the undefined type ${quote(name)}`);
  return schema;
}

function define<T extends Schema & { name: string }>(scope: Scope, schema: T): T {
  scope.named.set(schema.name, schema);
  return schema;
}

function fullName({ name, namespace }: JsonObject, scope: Scope): string {
  return asName(qualify(asName(name), typeof namespace === 'string' ? namespace : scope.namespace));
}

function qualify(name: string, namespace: string): string {
  return name.includes('.') || namespace === '' ? name : `${namespace}.${name}`;
}

function asObject(json: unknown): JsonObject {
  if (typeof json !== 'object' || json === null) throw invalid('lacks a type where one is due');
  return json as JsonObject;
}

function asList(json: unknown): unknown[] {
  if (!Array.isArray(json)) throw invalid('lacks a list of fields or symbols');
  return json;
}

function asName(json: unknown): string {
  if (typeof json !== 'string' || json.length > 1000) throw invalid('lacks a usable name');
  return json;
}
