import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeCutout, MAX_MESSAGE_BYTES, MessageDecoder, MessageError } from './index.js';
import { ModelAssembler, modelMessages } from './index.js';
import { bareDatum, container, cutout, encode, long, sendersSchema } from './testing/samples.js';

const decoder = new MessageDecoder();

/** A good id and image, and then one more field of this type with these bytes. */
const withField = (type: unknown, bytes: Buffer, name = 'extra') =>
  container(sendersSchema({ [name]: type }), Buffer.concat([bareDatum, bytes]));

/** Each level holds the one below twice: 2^levels records in no bytes at all. */
function doubling(levels: number): object {
  const fields = levels === 0 ? [] : [doubling(levels - 1), `R${levels - 1}`];
  const named = fields.map((type, index) => ({ name: `f${index}`, type }));
  return { type: 'record', name: `R${levels}`, fields: named };
}

const zeros = encode(sendersSchema(), { id: 'a', image: Buffer.alloc(MAX_MESSAGE_BYTES) });
const nested = (depth: number): unknown =>
  depth === 0 ? 'int' : { type: 'array', items: nested(depth - 1) };
const textMap = { type: 'map', values: 'string' };

describe('limits', () => {
  it.each<[string, () => Buffer, string]>([
    ['a huge message', () => container(sendersSchema(), zeros), 'too-large'],
    ['a deflate bomb', () => container(sendersSchema(), zeros, { codec: 'deflate' }), 'too-large'],
    ['a snappy bomb', () => container(sendersSchema(), zeros, { codec: 'snappy' }), 'too-large'],
    ['2^31 nulls', () => withField({ type: 'array', items: 'null' }, long(2 ** 31)), 'too-large'],
    ['2^31 map entries', () => withField(textMap, long(2 ** 31), 'metadata'), 'too-large'],
    ['2^50 empty records', () => withField(doubling(50), Buffer.alloc(0)), 'too-large'],
    ['a record within itself', () => withField('Stamp', Buffer.alloc(1000)), 'too-large'],
    ['a huge schema', () => container({ doc: 'x'.repeat(300_000) }, bareDatum), 'too-large'],
    ['a deep schema', () => withField(nested(100), long(0)), 'invalid-schema'],
    ['an undefined type', () => withField('Unheard', long(0)), 'invalid-schema'],
    ['a string of 2^40 bytes', () => withField('string', long(2 ** 40)), 'corrupt-avro'],
    ['a negative length', () => withField('bytes', long(-1)), 'corrupt-avro'],
    ['an endless number', () => withField('long', Buffer.alloc(100, 0xff)), 'corrupt-avro'],
    ['a missing union branch', () => withField(['null', 'int'], long(2)), 'corrupt-avro'],
    ['bytes after the record', () => withField('null', long(0)), 'corrupt-avro'],
    [
      'an id that is not UTF-8',
      () => container(sendersSchema(), Buffer.from([2, 255, 0])),
      'corrupt-avro',
    ],
    ['a time past 9999', () => withField('long', long(2 ** 50), 'observedAt'), 'invalid-field'],
  ])('refuse %s', async (_, build, kind) => {
    await expect(decoder.cutout({ value: build() })).rejects.toMatchObject({ kind });
  });

  it("keep a sender's control characters and long names out of the reason", async () => {
    const value = withField('string', long(99), `\x1b[2J${'x'.repeat(900)}`);
    await expect(decoder.cutout({ value })).rejects.toThrow(
      /^field "\\u001b\[2Jx{76}…": the message is cut/,
    );
  });
});

describe('mutants', () => {
  const edit = fc.record({
    at: fc.noBias(fc.nat()),
    removed: fc.constantFrom(0, 1, 1, 1, 8),
    inserted: fc.oneof(
      fc.uint8Array({ maxLength: 2 }),
      fc.constantFrom(long(2 ** 31), long(-(2 ** 40)), Buffer.alloc(10, 0xff)),
    ),
  });

  const mutantsOf = (seed: Buffer) =>
    fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
      edits.reduce((bytes, { at, removed, inserted }) => {
        const start = at % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(start + removed)]);
      }, seed),
    );

  const richSchema = sendersSchema({
    observedAt: ['null', { type: 'long', logicalType: 'timestamp-micros' }],
    metadata: textMap,
    band: { type: 'enum', name: 'Band', symbols: ['L'] },
    hashes: { type: 'array', items: { type: 'fixed', name: 'Hash', size: 1 } },
  });
  const rich = encode(richSchema, { ...cutout, observedAt: 1e15, band: 'L', hashes: [long(1)] });
  const key = Buffer.from(JSON.stringify(richSchema));

  /** The schema stays JSON, with one of its values replaced, so that it gets past the parser. */
  const schemaMutants = fc.tuple(fc.nat(40), fc.jsonValue({ maxDepth: 1 })).map(([nth, other]) => {
    let index = 0;
    return Buffer.from(JSON.stringify(richSchema, (_, node) => (index++ === nth ? other : node)));
  });

  it.each([
    ['our container', fc.record({ value: mutantsOf(encodeCutout(cutout)) })],
    ['deflate', fc.record({ value: mutantsOf(container(richSchema, rich, { codec: 'deflate' })) })],
    ['snappy', fc.record({ value: mutantsOf(container(richSchema, rich, { codec: 'snappy' })) })],
    ['a bare datum', fc.record({ key: fc.constant(key), value: mutantsOf(rich) })],
    ["a schema's text", fc.record({ key: mutantsOf(key), value: fc.constant(rich) })],
    ["a schema's values", fc.record({ key: schemaMutants, value: fc.constant(rich) })],
  ] as [string, fc.Arbitrary<{ value: Buffer }>][])(
    'of %s give a cutout that can be sent on, or a MessageError',
    async (_, mutants) => {
      const outcomes = new Set<string>();
      for (const mutant of fc.sample(mutants, { seed: 2, numRuns: 3000 })) {
        const result: unknown = await decoder.cutout(mutant).then(
          (decoded) => (encodeCutout(decoded), 'decoded'),
          (error: unknown) => (error instanceof MessageError ? error.kind : error),
        );
        expect(result).toBeTypeOf('string');
        outcomes.add(result as string);
      }
      expect(outcomes).toContain('decoded');
      expect(outcomes.size).toBeGreaterThan(2);
    },
  );

  it('of a model part never give a different model', () => {
    const model = { id: 'm', bytes: Buffer.alloc(500, 'model') };
    const [part, active] = modelMessages(model);
    const property = fc.property(mutantsOf(part.value!), (value) => {
      const assembler = new ModelAssembler();
      assembler.add({ key: part.key, value });
      expect([model, undefined]).toContainEqual(assembler.add(active));
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});
