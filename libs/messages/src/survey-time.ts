import { resolve } from './avro/resolve.js';
import { isTimestamp, type Read } from './avro/scalars.js';
import type { Schema } from './avro/schema.js';
import { MessageError, quote } from './errors.js';

const MS_PER_DAY = 86_400_000;
const MJD_OF_1970 = 40_587;
const JD_OF_MJD_ZERO = 2_400_000.5;
/** The years 1900 to 2200. No JD of those years is an MJD of them, so a number shows which it is. */
const [FIRST_MJD, LAST_MJD] = [15_020, 124_593];

const ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** Reads an Avro timestamp, ISO 8601 text, an MJD or a JD. A time with no zone is UTC. */
export function timeReader(writer: Schema): Read {
  if (isTimestamp(writer))
    return resolve(writer, { type: 'long', logicalType: 'timestamp-millis' });
  if (writer.type === 'string') return (cursor) => fromText(cursor.string().trim());
  const readDays = resolve(writer, { type: 'double' });
  return (cursor) => fromDays(readDays(cursor) as number);
}

function fromText(text: string): Date | null {
  if (text === '') return null;
  if (/^\d+(\.\d+)?$/.test(text)) return fromDays(Number(text));
  const [, day, clock = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? [];
  const time = new Date(`${day}T${clock}${zone.toUpperCase()}`);
  // JavaScript would read the 30th of February as a day in March.
  if (Number.isNaN(time.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    throw new MessageError('invalid-field', `${quote(text)} is not an ISO 8601 time`);
  }
  return time;
}

function fromDays(days: number): Date | null {
  if (Number.isNaN(days)) return null;
  const mjd = days > JD_OF_MJD_ZERO ? days - JD_OF_MJD_ZERO : days;
  if (mjd < FIRST_MJD || mjd > LAST_MJD) {
    throw new MessageError('invalid-field', `${days} is no MJD or JD of the years 1900 to 2200`);
  }
  return new Date(Math.round((mjd - MJD_OF_1970) * MS_PER_DAY));
}
