import { readFileSync } from 'node:fs';
import { CONTAINER_MAGIC, openContainer, type Framed } from './avro/container.js';
import { Cursor } from './avro/cursor.js';
import { fingerprint } from './avro/fingerprint.js';
import { parseSchema } from './avro/schema.js';
import { MessageError } from './errors.js';
import { checkSize } from './limits.js';
import type { KeyedBytes } from './records.js';
import { SchemaRegistry } from './schema-registry.js';
import { ownSchemaFiles } from './schemas.js';

const CONFLUENT_MAGIC = Buffer.from([0]);
const SINGLE_OBJECT_MAGIC = Buffer.from([0xc3, 0x01]);

export interface FramingOptions {
  /** A registry for messages that start with a Confluent schema id. It may hold user:password@. */
  readonly registryUrl?: string;
  /** Senders' .avsc files, for single-object messages that are not in one of our own schemas. */
  readonly writerSchemaFiles?: readonly string[];
}

const startsWith = (value: Buffer, magic: Buffer): boolean =>
  magic.equals(value.subarray(0, magic.length));

/** Finds the writer's schema and the datum in a message, whichever way its sender framed them. */
export class Framings {
  private readonly registry?: SchemaRegistry;
  private readonly sendersSchemas: Map<string, string>;
  private ownSchemas?: Map<string, string>;

  constructor({ registryUrl, writerSchemaFiles = [] }: FramingOptions) {
    if (registryUrl) this.registry = new SchemaRegistry(registryUrl);
    this.sendersSchemas = byFingerprint(writerSchemaFiles);
  }

  async open({ key, value, unreadable }: KeyedBytes, maxBytes: number): Promise<Framed> {
    if (unreadable) throw new MessageError('unreadable-batch', unreadable);
    if (!value?.length) throw new MessageError('not-avro', 'the message is empty');
    checkSize(value, maxBytes);
    if (startsWith(value, CONTAINER_MAGIC)) return openContainer(value, maxBytes);
    // The key comes before the short magic numbers, which a bare datum may start with by chance.
    if (key && isSchema(key)) return { schema: key.toString(), datum: value };
    if (startsWith(value, SINGLE_OBJECT_MAGIC)) return this.openSingleObject(value);
    if (startsWith(value, CONFLUENT_MAGIC)) return await this.openConfluent(value);
    throw new MessageError(
      'not-avro',
      'the message is not an Avro container, a single object, or a datum with a schema id or a schema in its key',
    );
  }

  private openSingleObject(value: Buffer): Framed {
    const cursor = new Cursor(value, SINGLE_OBJECT_MAGIC.length);
    const wanted = cursor.fixed(8).toString('hex');
    this.ownSchemas ??= byFingerprint(ownSchemaFiles());
    const schema = this.sendersSchemas.get(wanted) ?? this.ownSchemas.get(wanted);
    if (!schema) {
      throw new MessageError('unknown-schema', `no known schema has the fingerprint ${wanted}`);
    }
    return { schema, datum: cursor.fixed(cursor.bytesLeft) };
  }

  private async openConfluent(value: Buffer): Promise<Framed> {
    const cursor = new Cursor(value, CONFLUENT_MAGIC.length);
    const id = cursor.fixed(4).readInt32BE();
    if (id < 0) throw new MessageError('not-avro', 'the message starts with no valid schema id');
    if (!this.registry) {
      const why = `the message names schema ${id}, but no schema registry is set`;
      throw new MessageError('unknown-schema', why);
    }
    return { schema: await this.registry.schema(id), datum: cursor.fixed(cursor.bytesLeft) };
  }
}

/** Other JSON has "fields" too: Kafka Connect's keys do. */
function isSchema(key: Buffer): boolean {
  if (!/^\s*[{[]/.test(key.toString('latin1', 0, 16)) || !key.includes('"fields"')) return false;
  try {
    const types = [JSON.parse(key.toString())].flat() as ({
      type?: unknown;
      fields?: unknown;
    } | null)[];
    return types.some((type) => type?.type === 'record' && Array.isArray(type.fields));
  } catch {
    return false;
  }
}

function byFingerprint(files: readonly string[]): Map<string, string> {
  return new Map(
    files.map((file) => {
      try {
        const text = readFileSync(file, 'utf8');
        return [fingerprint(parseSchema(text)), text];
      } catch (cause) {
        throw new Error(`${file}: ${(cause as Error).message}`, { cause });
      }
    }),
  );
}
