import { readdirSync, readFileSync } from 'node:fs';
import avro from 'avsc';
import { describe, expect, it } from 'vitest';
import { packageFile } from '#common';
import { MessageDecoder } from './index.js';
import { recordReader } from './record-reader.js';
import { schemaText, type SchemaName } from './schemas.js';
import { bareCutout, container, cutout, encode, long, sendersSchema } from './testing/samples.js';

const decodeDatum = (schema: unknown, datum: Buffer) =>
  new MessageDecoder().cutout({ value: container(schema, datum) });

function decode(types: Record<string, unknown>, values: object) {
  const schema = sendersSchema(types);
  return decodeDatum(schema, encode(schema, { ...cutout, ...values }));
}

describe("a sender's schema", () => {
  it('may have a long id, which comes out digit for digit', async () => {
    const twoTo53PlusOne = Buffer.from('8280808080808020', 'hex');
    const datum = Buffer.concat([twoTo53PlusOne, encode('bytes', cutout.image)]);
    expect((await decodeDatum(sendersSchema({ id: 'long' }), datum)).id).toBe('9007199254740993');
  });

  it('may use narrower types and unions', async () => {
    const types = {
      id: ['null', 'int'],
      image: { type: 'fixed', name: 'Pixels', size: cutout.image.length },
      dec: 'int',
      ra: ['float', 'null'],
      metadata: { type: 'map', values: ['string', 'long'] },
    };
    const decoded = await decode(types, { id: -7, ra: 1.5, dec: -3, metadata: { a: 'b', n: 5 } });
    expect(decoded).toEqual({
      ...bareCutout,
      id: '-7',
      ra: 1.5,
      dec: -3,
      metadata: { a: 'b', n: '5' },
    });
  });

  it('may have fields of every type that we do not know', async () => {
    const scalars = ['null', 'boolean', 'int', 'long', 'float', 'double', 'bytes', 'string'];
    const values = [null, true, -1, 2 ** 50, 0.5, 0.1, Buffer.from('b'), 's'];
    const fields = [
      ...scalars.map((type) => ({ name: `a_${type}`, type })),
      { name: 'band', type: { type: 'enum', name: 'Band', symbols: ['L', 'S'] } },
      { name: 'hash', type: { type: 'fixed', name: 'Hash', size: 2 } },
      { name: 'parts', type: { type: 'map', values: { type: 'array', items: ['null', 'Extra'] } } },
    ];
    const leaf = {
      ...Object.fromEntries(scalars.map((type, index) => [`a_${type}`, values[index]])),
      band: 'S',
      hash: Buffer.alloc(2),
      parts: {},
    };
    const decoded = await decode(
      { extra: { type: 'record', name: 'Extra', fields }, ra: 'double', dec: 'double' },
      { extra: { ...leaf, parts: { a: [leaf, null] } } },
    );
    expect(decoded).toEqual({ ...bareCutout, ra: cutout.ra, dec: cutout.dec });
  });

  it.each([
    [['null', { type: 'map', values: 'string' }], null, {}],
    [{ type: 'map', values: ['null', 'string'] }, { a: null, b: '' }, { b: '' }],
    [
      { type: 'map', values: 'float' },
      { a: 0.1, b: NaN, c: 16_777_216 },
      { a: '0.1', b: 'NaN', c: '16777216' },
    ],
    [
      { type: 'map', values: ['double', 'boolean'] },
      { a: 1.4e9, b: false },
      { a: '1400000000', b: 'false' },
    ],
    [{ type: 'record', name: 'More', fields: [{ name: 'a', type: 'int' }] }, { a: 3 }, { a: '3' }],
  ])('may give metadata as %j', async (type, metadata, expected) => {
    expect((await decode({ metadata: type }, { metadata })).metadata).toEqual(expected);
  });

  const decimal = { type: 'bytes', logicalType: 'decimal', precision: 30 };
  const fixed = (size: number) => ({ type: 'fixed', name: 'Fixed', size });

  it.each([
    [decimal, '3039', '12345'],
    [decimal, '0100000000000000000001', '1208925819614629174706177'],
    [{ ...decimal, scale: 3 }, 'fb', '-0.005'],
    [{ ...decimal, ...fixed(4), precision: 9, scale: 1 }, '00003039', '1234.5'],
    [{ type: 'bytes', logicalType: 'big-decimal' }, '04303904', '123.45'],
    [
      { ...fixed(16), logicalType: 'uuid' },
      '0123456789ab'.padEnd(32, 'f'),
      '01234567-89ab-ffff-ffff-ffffffffffff',
    ],
    [{ ...decimal, scale: 31 }, '4a31', 'J1'],
    [{ type: 'bytes', logicalType: 'unheard-of' }, '4a31', 'J1'],
  ])('may give the id as %j', async (type, hex, id) => {
    expect((await decode({ id: type }, { id: Buffer.from(hex, 'hex') })).id).toBe(id);
  });

  it('may give the position in decimals', async () => {
    const type = { ...decimal, scale: 2 };
    const values = { ra: Buffer.from('3039', 'hex'), dec: Buffer.from('ff38', 'hex') };
    expect(await decode({ ra: type, dec: type }, values)).toMatchObject({ ra: 123.45, dec: -2 });
  });

  it('may write a map in blocks that state their size', async () => {
    const entry = (key: string) => Buffer.concat([encode('string', key), encode('string', 'v')]);
    const blocks = [long(-1), long(4), entry('a'), long(1), entry('b'), long(0)];
    const datum = Buffer.concat([encode(sendersSchema(), cutout), ...blocks]);
    const schema = sendersSchema({ metadata: { type: 'map', values: 'string' } });
    expect((await decodeDatum(schema, datum)).metadata).toEqual({ a: 'v', b: 'v' });
  });

  it.each([
    [undefined, 1],
    ['a-type-of-the-future', 1],
    ['timestamp-millis', 1],
    ['timestamp-micros', 1000],
  ])('may give the time as %s', async (logicalType, ticksPerMs) => {
    const observedAt = Number(cutout.observedAt) * ticksPerMs;
    const decoded = await decode({ observedAt: { type: 'long', logicalType } }, { observedAt });
    expect(decoded.observedAt).toEqual(cutout.observedAt);
  });

  it.each([
    [{ id: 'double' }, { id: 1.5 }, `field "id": the writer's double cannot be read as string`],
    [
      { ra: 'string' },
      { ra: '12h' },
      `field "ra": the writer's string cannot be read as null or double`,
    ],
    [{ image: ['null', 'bytes'] }, { image: null }, `field "image": the writer's null cannot`],
    [{ observedAt: 'double' }, { observedAt: 61_000.5 }, 'field "observedAt"'],
    [
      { observedAt: { type: 'long', logicalType: 'time-micros' } },
      { observedAt: 1 },
      'time-micros',
    ],
    [{ metadata: { type: 'array', items: 'string' } }, { metadata: [] }, 'field "metadata"'],
  ])('is refused by the name of the field in %j', async (types, values, why) => {
    await expect(decode(types, values)).rejects.toThrow(why);
    await expect(decode(types, values)).rejects.toMatchObject({ kind: 'schema-mismatch' });
  });

  it('is refused when it lacks a required field', async () => {
    const schema = { ...sendersSchema(), fields: [{ name: 'id', type: 'string' }] };
    await expect(decodeDatum(schema, encode(schema, cutout))).rejects.toThrow(
      `field "image": the writer's schema lacks it`,
    );
  });
});

describe('the schemas', () => {
  const folder = packageFile('schemas', 'released');
  const released = readdirSync(folder).flatMap((version) =>
    readdirSync(`${folder}/${version}`).map((file) => [version, file.replace('.avsc', '')]),
  ) as [string, SchemaName][];

  it('all have a released copy', () => {
    const current = readdirSync(packageFile('schemas')).filter((file) => file.endsWith('.avsc'));
    expect(new Set(released.map(([, name]) => `${name}.avsc`))).toEqual(new Set(current));
  });

  it.each(released)('read, and can be read by, %s of %s', (version, name) => {
    const text = readFileSync(`${folder}/${version}/${name}.avsc`, 'utf8');
    const [old, current] = [text, schemaText(name)].map((json) =>
      avro.Type.forSchema(JSON.parse(json)),
    );
    expect(() => current.createResolver(old)).not.toThrow();
    expect(() => old.createResolver(current)).not.toThrow();
    // Zero bytes are the first branch of each union, and an empty string, array or map.
    const { offset } = old.decode(Buffer.alloc(1000));
    const record = recordReader<object>(name)({ schema: text, datum: Buffer.alloc(offset) });
    const fields = (current as avro.types.RecordType).fields.map((field) => field.name);
    expect(Object.keys(record).sort()).toEqual(fields.sort());
  });

  it.each(released)('document every record and field: %s %s', (_, name) => {
    JSON.parse(schemaText(name), (_key, node) => {
      if (node?.name) expect(node.doc ?? node.symbols, node.name).toBeTruthy();
      return node;
    });
  });
});
