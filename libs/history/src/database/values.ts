import {
  BIGINT,
  blobValue,
  BOOLEAN,
  DOUBLE,
  type DuckDBListValue,
  type DuckDBMapValue,
  type DuckDBType,
  DuckDBTypeId,
  type DuckDBValue,
  type DuckDBValueConverter,
  FLOAT,
  JSDuckDBValueConverter,
  LIST,
  listValue,
  mapValue,
  structValue,
  TIMESTAMPTZ,
  timestampTZValue,
  VARCHAR,
} from '@duckdb/node-api';
import type { Parameter } from './sql.js';

export const toCamelCase = (name: string): string =>
  name.includes('_')
    ? name.replace(/_(.)/g, (_match, letter: string) => letter.toUpperCase())
    : name;

export const toSnakeCase = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** A number or a date that is not finite becomes NULL: it would break sorting and sums for good. */
export function toColumnValue(value: unknown, type: DuckDBType): DuckDBValue {
  if (value === null || value === undefined) return null;
  switch (type.typeId) {
    case DuckDBTypeId.BIGINT:
      return BigInt(value as number);
    case DuckDBTypeId.DOUBLE:
      return Number.isFinite(value) ? (value as number) : null;
    case DuckDBTypeId.TIMESTAMP_TZ: {
      const epochMs = (value as Date).getTime();
      return Number.isNaN(epochMs) ? null : timestampTZValue(BigInt(epochMs) * 1000n);
    }
    case DuckDBTypeId.BLOB:
      return blobValue(value as Uint8Array);
    case DuckDBTypeId.MAP:
      return mapValue(
        Object.entries(value as Record<string, string>).map(([key, value]) => ({ key, value })),
      );
    case DuckDBTypeId.LIST:
      // The items are only indexed, so a descriptor's typed array needs no copy.
      return type.valueType.typeId === DuckDBTypeId.STRUCT
        ? listValue((value as unknown[]).map((item) => toColumnValue(item, type.valueType)))
        : listValue(value as DuckDBValue[]);
    case DuckDBTypeId.STRUCT: {
      const entries: Record<string, DuckDBValue> = {};
      for (const name of type.entryNames) {
        entries[name] = (value as Record<string, DuckDBValue>)[toCamelCase(name)];
      }
      return structValue(entries);
    }
    default:
      return value as DuckDBValue;
  }
}

export function typeOfParameter(value: Parameter): DuckDBType {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BIGINT : DOUBLE;
  if (typeof value === 'boolean') return BOOLEAN;
  if (value instanceof Date) return TIMESTAMPTZ;
  return Array.isArray(value) ? LIST(FLOAT) : VARCHAR;
}

/** Gives JSON's types and names, with times as ISO text. Blobs are Buffers, and descriptors typed arrays. */
export const fromColumnValue: DuckDBValueConverter<unknown> = (value, type) => {
  if (value === null) return null;
  switch (type.typeId) {
    case DuckDBTypeId.BIGINT:
      return Number(value);
    case DuckDBTypeId.TIMESTAMP_TZ:
      return (plain(value, type) as Date).toISOString();
    case DuckDBTypeId.MAP:
      return Object.fromEntries(
        (value as DuckDBMapValue).entries.map((entry) => [entry.key as string, entry.value]),
      );
    case DuckDBTypeId.LIST: {
      const { items } = value as DuckDBListValue;
      return type.valueType.typeId === DuckDBTypeId.FLOAT
        ? new Float32Array(items as number[])
        : items.map((item) => fromColumnValue(item, type.valueType, fromColumnValue));
    }
    case DuckDBTypeId.STRUCT: {
      const fields = Object.entries(plain(value, type) as object);
      return Object.fromEntries(fields.map(([name, field]) => [toCamelCase(name), field]));
    }
    default:
      return plain(value, type);
  }
};

function plain(value: DuckDBValue, type: DuckDBType): unknown {
  return JSDuckDBValueConverter(value, type, JSDuckDBValueConverter);
}
