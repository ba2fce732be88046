import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { startHttpServer } from '../../../test/support/http-server.js';
import { describeWith } from '../../../test/support/needs.js';
import { askPython } from '../../../test/support/python.js';
import { scratchFolder } from '../../../test/support/scratch.js';
import { fingerprint } from './avro/fingerprint.js';
import { parseSchema } from './avro/schema.js';
import { MessageDecoder, RegistryUnavailableError } from './index.js';
import { schemaText } from './schemas.js';
import {
  bareCutout,
  bareDatum,
  container,
  cutout,
  encode,
  sendersSchema,
  singleObject,
  withSchemaId,
} from './testing/samples.js';

const decoder = new MessageDecoder();
const schema = JSON.stringify(sendersSchema());

describe('a container', () => {
  it.each(['null', 'deflate', 'snappy'])('may use the codec %s', async (codec) => {
    const value = container(sendersSchema(), bareDatum, { codec });
    expect(await decoder.cutout({ value })).toEqual(bareCutout);
  });

  it.each([
    [{ codec: 'bzip2' }, 'codec is "bzip2"'],
    [{ count: 2 }, 'holds 2 records'],
  ])('is refused with %o', async (options, why) => {
    const decoding = decoder.cutout({ value: container(sendersSchema(), bareDatum, options) });
    await expect(decoding).rejects.toThrow(why);
    await expect(decoding).rejects.toMatchObject({ kind: 'unsupported-avro' });
  });

  it('is refused wherever it is cut', async () => {
    const whole = container(sendersSchema(), bareDatum);
    for (let length = 4; length < whole.length; length++) {
      const value = whole.subarray(0, length);
      await expect(decoder.cutout({ value })).rejects.toMatchObject({ kind: 'corrupt-avro' });
    }
  });
});

describe('a bare datum', () => {
  it('is read by the schema in its key, even when it starts with a zero byte', async () => {
    const zeroFirst = sendersSchema({ id: ['string', 'null'] });
    const value = encode(zeroFirst, cutout);
    expect(value[0]).toBe(0);
    const key = Buffer.from(JSON.stringify(zeroFirst, null, 2));
    expect(await decoder.cutout({ key, value })).toEqual(bareCutout);
  });

  it.each([bareDatum, Buffer.from('hello'), Buffer.alloc(0), null])(
    'is not Avro under an ordinary key: case %#',
    async (value) => {
      const decoding = decoder.cutout({ key: Buffer.from('{"id": 1}'), value });
      await expect(decoding).rejects.toMatchObject({ kind: 'not-avro' });
    },
  );
});

describe('a single object', () => {
  it('is read in our own schema', async () => {
    const text = schemaText('cutout');
    const datum = encode(JSON.parse(text), { ...cutout, observedAt: Number(cutout.observedAt) });
    expect(await decoder.cutout({ value: singleObject(text, datum) })).toEqual(cutout);
  });

  it("is read in a sender's schema once its file is given", async () => {
    const value = singleObject(schema, bareDatum);
    await expect(decoder.cutout({ value })).rejects.toMatchObject({ kind: 'unknown-schema' });
    const file = join(scratchFolder(), 'stamp.avsc');
    writeFileSync(file, schema);
    const informed = new MessageDecoder({ writerSchemaFiles: [file] });
    expect(await informed.cutout({ value })).toEqual(bareCutout);

    writeFileSync(file, 'oops');
    expect(() => new MessageDecoder({ writerSchemaFiles: [file] })).toThrow(/stamp.avsc.*not JSON/);
  });
});

describe('a Confluent schema id', () => {
  const value = withSchemaId(7, bareDatum);

  async function registry(...answers: [status: number, body: unknown][]) {
    const { url, requests } = await startHttpServer((response, count) => {
      const [status, body] = answers[Math.min(count, answers.length) - 1];
      response.writeHead(status).end(JSON.stringify(body));
    });
    const registryUrl = `${url.replace('//', '//ada:s%40cret@')}/api/?key=s3cond`;
    return { decoder: new MessageDecoder({ registryUrl }), requests };
  }

  it('is looked up once, with the credentials of the URL', async () => {
    const { decoder, requests } = await registry([200, { schema }]);
    const decoded = await Promise.all([decoder.cutout({ value }), decoder.cutout({ value })]);
    expect([...decoded, await decoder.cutout({ value })]).toEqual(Array(3).fill(bareCutout));
    expect(requests).toMatchObject([
      {
        url: '/api/schemas/ids/7?key=s3cond',
        headers: { authorization: `Basic ${btoa('ada:s@cret')}` },
      },
    ]);
  });

  it.each([
    { schema: { type: 'struct', fields: [{ type: 'int64', field: 'id' }] }, payload: { id: 1 } },
    { fields: ['P205+55', 'P206+52'] },
    ['fields', null],
  ])('counts under the JSON key %j, which is no schema', async (json) => {
    const { decoder } = await registry([200, { schema }]);
    const key = Buffer.from(JSON.stringify(json));
    expect(await decoder.cutout({ key, value })).toEqual(bareCutout);
  });

  it.each([
    [404, { error_code: 40403 }, 'unknown-schema'],
    [200, { schema: 'syntax = "proto3";', schemaType: 'PROTOBUF' }, 'not-avro'],
  ])("is the message's fault when the registry answers %i %o", async (status, body, kind) => {
    const { decoder } = await registry([status, body]);
    await expect(decoder.cutout({ value })).rejects.toMatchObject({ kind });
  });

  it.each([401, 404, 503, 200])(
    'outlasts a useless HTTP %i, and shows no secret',
    async (status) => {
      const { decoder } = await registry([status, '<html>'], [200, { schema }]);
      const error: unknown = await decoder.cutout({ value }).catch((failure: unknown) => failure);
      expect(error).toBeInstanceOf(RegistryUnavailableError);
      expect(inspect([error, decoder], { depth: null })).not.toMatch(/cret|s3cond|Basic/);
      expect(await decoder.cutout({ value })).toEqual(bareCutout);
    },
  );

  it('waits for a registry that hangs up', async () => {
    const { url } = await startHttpServer((response) => response.destroy());
    const decoding = new MessageDecoder({ registryUrl: url }).cutout({ value });
    await expect(decoding).rejects.toThrow(RegistryUnavailableError);
  });

  it('needs a registry', async () => {
    await expect(decoder.cutout({ value })).rejects.toThrow('no schema registry is set');
    expect(() => new MessageDecoder({ registryUrl: 'ada:secret@host' })).toThrow(/^[^@]*$/);
  });
});

describeWith(['python'], 'against fastavro', () => {
  it('fingerprints agree', () => {
    const nested = sendersSchema({
      kind: { type: 'enum', name: 'Kind', symbols: ['a'], doc: 'dropped' },
      again: 'Kind',
      hash: { type: 'fixed', name: 'Hash', namespace: 'other', size: 4 },
      next: ['null', 'Stamp', { type: 'map', values: { type: 'string' } }],
    });
    const texts = [schemaText('cutout'), schemaText('score'), JSON.stringify(nested)];
    const statements = `from fastavro.schema import *
answer = [fingerprint(to_parsing_canonical_form(json.loads(text)), "CRC-64-AVRO") for text in given]`;
    expect(texts.map((text) => fingerprint(parseSchema(text)))).toEqual(
      askPython(statements, texts),
    );
  });

  it('containers of each codec are read, and long ids keep every digit', async () => {
    const ids = ['9007199254740993', '9223372036854775807', '-9223372036854775808'];
    const statements = `import io, fastavro
answer = []
for codec, id in zip(["null", "deflate", "snappy"], given["ids"]):
    out = io.BytesIO()
    fastavro.writer(out, given["schema"], [{"id": int(id), "image": b"x" * 999}], codec)
    answer.append(out.getvalue().hex())`;
    const written: string[] = askPython(statements, { ids, schema: sendersSchema({ id: 'long' }) });
    const decoding = written.map((hex) => decoder.cutout({ value: Buffer.from(hex, 'hex') }));
    const image = Buffer.alloc(999, 'x');
    expect(await Promise.all(decoding)).toEqual(ids.map((id) => ({ ...bareCutout, id, image })));
  });
});
