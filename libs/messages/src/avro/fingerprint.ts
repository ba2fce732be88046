import type { Schema } from './schema.js';

const CRC_64_AVRO = 0xc15d213aa4d7a795n;

/** The fingerprint by which single-object encoding names a schema, in hex as it is on the wire. */
export function fingerprint(schema: Schema): string {
  let crc = CRC_64_AVRO;
  for (const byte of Buffer.from(JSON.stringify(canonicalForm(schema, new Set())))) {
    crc ^= BigInt(byte);
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1n) ^ (CRC_64_AVRO & -(crc & 1n));
  }
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(crc);
  return bytes.toString('hex');
}

/** The specification's Parsing Canonical Form, which fixes the order of the keys too. */
function canonicalForm(schema: Schema, defined: Set<string>): unknown {
  if ('name' in schema) {
    if (defined.has(schema.name)) return schema.name;
    defined.add(schema.name);
  }
  const inner = (child: Schema): unknown => canonicalForm(child, defined);
  switch (schema.type) {
    case 'array':
      return { type: 'array', items: inner(schema.items) };
    case 'map':
      return { type: 'map', values: inner(schema.items) };
    case 'union':
      return schema.branches.map(inner);
    case 'enum':
      return { name: schema.name, type: 'enum', symbols: schema.symbols };
    case 'fixed':
      return { name: schema.name, type: 'fixed', size: schema.size };
    case 'record': {
      const fields = schema.fields.map((field) => ({
        name: field.name,
        type: inner(field.schema),
      }));
      return { name: schema.name, type: 'record', fields };
    }
    default:
      return schema.type;
  }
}
