import {
  type DuckDBDecimalValue,
  type DuckDBMapValue,
  type DuckDBTimestampValue,
  type DuckDBType,
  DuckDBTypeId,
  type DuckDBValue,
  type DuckDBValueConverter,
  JSDuckDBValueConverter,
  timestampValue,
} from '@duckdb/node-api';
import type { ColumnType } from '#tables';

export function columnTypeOf(type: DuckDBType): ColumnType {
  if (type.typeId === DuckDBTypeId.LIST || type.typeId === DuckDBTypeId.ARRAY) {
    return columnTypeOf(type.valueType) === 'number' ? 'numbers' : 'text';
  }
  const name = DuckDBTypeId[type.typeId];
  if (/^U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)$/.test(name)) return 'integer';
  if (/^(FLOAT|DOUBLE|DECIMAL)$/.test(name)) return 'number';
  return name === 'BOOLEAN' ? 'boolean' : 'text';
}

/** Loses no digit: what JavaScript has no exact type for becomes text, as DuckDB writes it. */
export const readableValue: DuckDBValueConverter<unknown> = (value, type) => {
  if (value === null) return null;
  switch (type.typeId) {
    case DuckDBTypeId.FLOAT:
      return shortestFloat(value as number);
    case DuckDBTypeId.DECIMAL:
      return decimal(value as DuckDBDecimalValue);
    case DuckDBTypeId.TIMESTAMP_TZ:
      return isoTime(timestampValue((value as DuckDBTimestampValue).micros));
    case DuckDBTypeId.TIMESTAMP:
    case DuckDBTypeId.TIMESTAMP_S:
    case DuckDBTypeId.TIMESTAMP_MS:
    case DuckDBTypeId.TIMESTAMP_NS:
      return isoTime(value);
    case DuckDBTypeId.MAP:
      return Object.fromEntries(
        (value as DuckDBMapValue).entries.map((entry) => [
          String(entry.key),
          readableValue(entry.value, type.valueType, readableValue),
        ]),
      );
    case DuckDBTypeId.LIST:
    case DuckDBTypeId.ARRAY:
    case DuckDBTypeId.STRUCT:
    case DuckDBTypeId.UNION:
      return (JSDuckDBValueConverter as DuckDBValueConverter<unknown>)(value, type, readableValue);
    default:
      return typeof value === 'object' ? value.toString() : value;
  }
};

/** 0.1 and not 0.10000000149011612. Nine digits always tell 32-bit floats apart. */
function shortestFloat(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

function decimal(value: DuckDBDecimalValue): number | string {
  const fitsDouble = Math.abs(Number(value.value)) < 1e15;
  return fitsDouble ? Number(value.toString()) : value.toString();
}

/** With at least milliseconds, as in the API. Infinity and years BC stay as DuckDB writes them. */
function isoTime(value: DuckDBValue): string {
  return String(value).replace(
    /^([\d-]+) ([\d:]+)\.?(\d*)$/,
    (_all, day: string, clock: string, fraction: string) =>
      `${day}T${clock}.${fraction.padEnd(3, '0')}Z`,
  );
}
