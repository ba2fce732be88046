import { lazily } from './resolve.js';
import type { Read } from './scalars.js';
import type { Schema } from './schema.js';
import { skip } from './skip.js';

/** Steps into a value: the name of a record's field, a map's key or an array's index from 0. */
export type Path = readonly string[];

/** The types that a path leads to. There are none if the schema does not have it. */
export function typesAt(schema: Schema, path: Path): Schema[] {
  const branchesOf = (type: Schema): Schema[] => (type.type === 'union' ? type.branches : [type]);
  return path.reduce(
    (types, step) => [
      ...new Set(types.flatMap((type) => childOf(type, step) ?? []).flatMap(branchesOf)),
    ],
    branchesOf(schema),
  );
}

function childOf(schema: Schema, step: string): Schema | undefined {
  if (schema.type === 'record') return schema.fields.find(({ name }) => name === step)?.schema;
  const hasItem = schema.type === 'map' || (schema.type === 'array' && /^\d+$/.test(step));
  return hasItem ? schema.items : undefined;
}

/**
 * Reads the value at a path, or null where the way there is null or has no such item. It reads no
 * further than it must, so the cursor is of no use afterwards.
 */
export function pathReader(schema: Schema, path: Path, leafReader: (leaf: Schema) => Read): Read {
  if (schema.type === 'null') return () => null;
  if (schema.type === 'union') {
    const branches = schema.branches.map((type) =>
      lazily(() => pathReader(type, path, leafReader)),
    );
    return (cursor) => cursor.choice(branches)(cursor);
  }
  if (path.length === 0) return leafReader(schema);

  const [step, ...rest] = path;
  const child = childOf(schema, step);
  if (!child) return () => null;
  const readChild = pathReader(child, rest, leafReader);

  if (schema.type === 'record') {
    const before = schema.fields.slice(
      0,
      schema.fields.findIndex(({ name }) => name === step),
    );
    return (cursor) => {
      for (const field of before) skip(cursor, field.schema);
      return readChild(cursor);
    };
  }
  return (cursor) => {
    let value: unknown = null;
    let index = 0;
    cursor.eachItem(() => {
      const key = schema.type === 'map' ? cursor.string() : String(index++);
      if (key === step) value = readChild(cursor.fork());
      skip(cursor, child);
    });
    return value;
  };
}
