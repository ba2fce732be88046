import { LRUCache } from 'lru-cache';
import type { Framed } from './avro/container.js';
import { Cursor } from './avro/cursor.js';
import { pathReader, typesAt } from './avro/path.js';
import { FieldError, resolve, textReader } from './avro/resolve.js';
import type { Read } from './avro/scalars.js';
import { parseSchema, type Schema } from './avro/schema.js';
import { skip } from './avro/skip.js';
import { MessageError, quote } from './errors.js';
import type { InputMap } from './input-map.js';
import type { Cutout } from './records.js';
import { timeReader } from './survey-time.js';

const readAs =
  (reader: Schema) =>
  (writer: Schema): Read =>
    resolve(writer, reader);
const asNumber = readAs({ type: 'double' });
const asMetadata = readAs({ type: 'map', items: { type: 'string' } });

/** Reads a survey's own records as cutouts, by an input map. */
export class MappedReader {
  private readonly byWriter: LRUCache<
    string,
    { isCutout: boolean; read: (datum: Buffer) => Cutout }
  >;

  constructor(map: InputMap) {
    this.byWriter = new LRUCache({
      max: 32,
      memoMethod: (text) => {
        const writer = parseSchema(text);
        const isCutout = ['id', 'image'].every((name) => typesAt(writer, [name]).length > 0);
        return { isCutout, read: cutoutReader(writer, map) };
      },
    });
  }

  /** Whether the record could not be read without the map. */
  isNeededFor({ schema }: Framed): boolean {
    return !this.byWriter.memo(schema).isCutout;
  }

  read({ schema, datum }: Framed): Cutout {
    return this.byWriter.memo(schema).read(datum);
  }
}

function cutoutReader(writer: Schema, map: InputMap): (datum: Buffer) => Cutout {
  const field = <T>(
    name: string,
    path: string | undefined,
    leafReader: (leaf: Schema) => Read,
  ): FieldReader<T | null> =>
    path === undefined ? () => null : fieldReader(writer, name, path, leafReader);
  const required = <T>(name: 'id' | 'image', type: 'string' | 'bytes'): FieldReader<T> => {
    const read = field<T>(name, map[name], readAs({ type }));
    const fault = new MessageError('invalid-field', `it is null, so the cutout has no ${name}`);
    return (datum) => read(datum) ?? raise(new FieldError(map[name], fault));
  };

  const id = required<string>('id', 'string');
  const image = required<Buffer>('image', 'bytes');
  const [ra, dec, beamArcsec, noise] = (['ra', 'dec', 'beamArcsec', 'noise'] as const).map((name) =>
    field<number>(name, map[name], asNumber),
  );
  const observedAt = field<Date>('observedAt', map.observedAt, timeReader);
  const [wholePath, keyPaths] =
    typeof map.metadata === 'string' ? [map.metadata] : [undefined, map.metadata];
  const whole = field<Cutout['metadata']>('metadata', wholePath, asMetadata);
  const keys = Object.entries(keyPaths ?? {}).map(
    ([key, path]) => [key, field<string>(`metadata.${key}`, path, textReader)] as const,
  );

  return (datum) => {
    const cursor = new Cursor(datum);
    skip(cursor, writer);
    cursor.expectEnd();
    const entries = keys
      .map(([key, read]) => [key, read(datum)])
      .filter(([, text]) => text !== null);
    return {
      id: id(datum),
      ra: ra(datum),
      dec: dec(datum),
      observedAt: observedAt(datum),
      beamArcsec: beamArcsec(datum),
      noise: noise(datum),
      image: image(datum),
      metadata: whole(datum) ?? (Object.fromEntries(entries) as Cutout['metadata']),
    };
  };
}

type FieldReader<T> = (datum: Buffer) => T;

/** A path that the schema lacks fails every message, even one in which the way there is null. */
function fieldReader<T>(
  writer: Schema,
  name: string,
  path: string,
  leafReader: (leaf: Schema) => Read,
): FieldReader<T | null> {
  const steps = path.split('.');
  if (typesAt(writer, steps).length === 0) {
    const why = `the input map has ${name} at ${quote(path)}, which the message's schema lacks`;
    return () => raise(new MessageError('schema-mismatch', why));
  }
  const read = pathReader(writer, steps, leafReader);
  return (datum) => {
    try {
      return read(new Cursor(datum)) as T | null;
    } catch (error) {
      throw FieldError.within(path, error);
    }
  };
}

function raise(error: MessageError): never {
  throw error;
}
