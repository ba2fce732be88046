import { crc32, deflateRawSync } from 'node:zlib';
import avro from 'avsc';
import snappy from 'snappyjs';
import { fingerprint } from '../avro/fingerprint.js';
import { parseSchema } from '../avro/schema.js';
import type { Cutout } from '../index.js';

export const cutout: Cutout = {
  id: 'J1200+30 ✨',
  ra: 180.5,
  dec: -30.25,
  observedAt: new Date('2026-03-04T05:06:07.008Z'),
  image: Buffer.from('SIMPLE  = T'),
  metadata: { field: 'P205+55' },
  beamArcsec: 5.4,
  noise: 1.5e-4,
};

/** What a cutout of just an id and an image decodes to. */
export const bareCutout = {
  ...cutout,
  ra: null,
  dec: null,
  observedAt: null,
  metadata: {},
  beamArcsec: null,
  noise: null,
};

export const encode = (schema: unknown, value: unknown) =>
  avro.Type.forSchema(schema as avro.Schema).toBuffer(value);

export const long = (value: number) => encode('long', value);

/** A sender's own record: an id and an image, then these fields, which may also replace them. */
export function sendersSchema(types: Record<string, unknown> = {}) {
  const fields = Object.entries({ id: 'string', image: 'bytes', ...types });
  return {
    type: 'record',
    name: 'survey.Stamp',
    fields: fields.map(([name, type]) => ({ name, type })),
  };
}

export const bareDatum = encode(sendersSchema(), cutout);

function snappyBlock(datum: Buffer) {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32BE(crc32(datum));
  return Buffer.concat([snappy.compress(datum), checksum]);
}

const CODECS: Record<string, (datum: Buffer) => Buffer> = {
  deflate: deflateRawSync,
  snappy: snappyBlock,
};

export function container(schema: unknown, datum: Buffer, { codec = 'null', count = 1 } = {}) {
  const sync = Buffer.alloc(16, 7);
  const metadata = { 'avro.codec': codec, 'avro.schema': JSON.stringify(schema), by: 'a test' };
  const header = encode({ type: 'map', values: 'string' }, metadata);
  const block = encode('bytes', CODECS[codec]?.(datum) ?? datum);
  return Buffer.concat([Buffer.from('Obj\x01'), header, sync, long(count), block, sync]);
}

export const withSchemaId = (id: number, datum: Buffer) =>
  Buffer.concat([Buffer.from([0, 0, 0, 0, id]), datum]);

export const singleObject = (text: string, datum: Buffer) =>
  Buffer.concat([Buffer.from(`c301${fingerprint(parseSchema(text))}`, 'hex'), datum]);
