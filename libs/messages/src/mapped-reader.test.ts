import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  encodeCutout,
  type InputMap,
  inputMapSchema,
  MessageDecoder,
  MessageError,
} from './index.js';
import { bareCutout, container, cutout, encode } from './testing/samples.js';

const record = (name: string, types: Record<string, unknown>) => ({
  type: 'record',
  name,
  fields: Object.entries(types).map(([name, type]) => ({ name, type })),
});

const stamp = record('Stamp', { band: 'string', data: 'bytes' });
const schema = record('Detection', {
  serial: 'long',
  fit: ['null', record('Fit', { ra: 'double', dec: 'float', beam: ['null', 'float'] })],
  stamps: { type: 'array', items: stamp },
  header: { type: 'map', values: ['null', 'double', 'string'] },
});
const detection = {
  serial: 42,
  fit: { ra: 180.5, dec: -30.25, beam: 6 },
  stamps: [
    { band: 'L', data: Buffer.from('another') },
    { band: 'S', data: cutout.image },
  ],
  header: { OBJECT: 'Abell 85', RMS: 2e-5, NOTE: null },
};
const bareMap = { id: 'serial', image: 'stamps.1.data' };
const fullMap = {
  ...bareMap,
  ra: 'fit.ra',
  dec: 'fit.dec',
  beamArcsec: 'fit.beam',
  noise: 'header.RMS',
  metadata: { band: 'stamps.1.band', serial: 'serial', note: 'header.NOTE', lost: 'header.X' },
};

function decode(inputMap: InputMap, changes = {}, writer = schema, topic = 'input') {
  const value = container(writer, encode(writer, { ...detection, ...changes }));
  return new MessageDecoder({ inputMap }).cutout({ topic, value });
}

it('follows paths through records, unions, arrays and maps', async () => {
  expect(await decode(fullMap)).toEqual({
    ...bareCutout,
    ...{ id: '42', ra: 180.5, dec: -30.25, beamArcsec: 6, noise: 2e-5 },
    metadata: { band: 'S', serial: '42' },
  });
});

it('leaves out what lies behind a null', async () => {
  expect(await decode(fullMap, { fit: null })).toMatchObject({ ra: null, beamArcsec: null });
});

it.each([
  ['header', { OBJECT: 'Abell 85', RMS: '0.00002' }],
  ['fit', { ra: '180.5', dec: '-30.25', beam: '6' }],
])('takes all of %s as metadata', async (metadata, expected) => {
  expect((await decode({ ...bareMap, metadata })).metadata).toEqual(expected);
});

it('reads a reject that is sent again on cutouts, and leaves ordinary cutouts alone', async () => {
  expect((await decode(fullMap, {}, schema, 'cutouts')).id).toBe('42');
  const decoder = new MessageDecoder({ inputMap: fullMap });
  expect(await decoder.cutout({ topic: 'cutouts', value: encodeCutout(cutout) })).toEqual(cutout);
});

describe('the time', () => {
  const timeOf = async (type: unknown, time: unknown) => {
    const writer = record('Timed', { serial: 'long', data: 'bytes', time: type });
    const map = { id: 'serial', image: 'data', observedAt: 'time' };
    return (await decode(map, { data: cutout.image, time }, writer)).observedAt;
  };

  it.each([
    ['double', 2_451_545.25],
    ['double', 51_544.75],
    ['string', '51544.75'],
    ['string', '2000-01-01T18:00:00'],
    ['string', '2000-01-01 20:00:00.000000+02:00'],
    ['string', '2000-01-01T13:00-0500'],
    [{ type: 'long', logicalType: 'timestamp-micros' }, 946_749_600_000_000],
  ])('may be the %j %s', async (type, time) => {
    expect(await timeOf(type, time)).toEqual(new Date('2000-01-01T18:00:00Z'));
  });

  it.each([
    ['double', NaN],
    ['string', ''],
    [['null', 'double'], null],
  ])('may be missing, as the %j %s', async (type, time) => {
    expect(await timeOf(type, time)).toBeNull();
  });

  it.each([
    ['double', 5.2e9, 'is no MJD or JD'],
    ['long', 946_749_600_000, 'is no MJD or JD'],
    ['string', '01/02/2000', 'is not an ISO 8601 time'],
    ['string', '2000-02-30', 'is not an ISO 8601 time'],
  ])('is not guessed from the %s %s', async (type, time, why) => {
    await expect(timeOf(type, time)).rejects.toThrow(new RegExp(`field "time": .* ${why}`));
  });
});

describe('a bad map', () => {
  it.each([
    [{ id: undefined }, 'id', 'is missing'],
    [{ image: 'stamps..data' }, 'image', 'expected names with dots'],
    [{ metadata: ['serial'] }, 'metadata', 'expected a path, or keys'],
    [{ ra: 'fit.ra' }, '', 'ra and dec go together'],
  ])('is refused as it is read: %o', (change, field, why) => {
    const [issue] = inputMapSchema.safeParse({ ...bareMap, ...change }).error!.issues;
    expect([issue.path.join(), issue.message]).toEqual([field, expect.stringContaining(why)]);
  });

  it.each([
    [{ ra: 'fit.RA' }, { fit: null }, 'the input map has ra at "fit.RA", which'],
    [{ image: 'stamps.data' }, {}, 'has image at "stamps.data"'],
    [{ metadata: { a: 'serial.a' } }, {}, 'has metadata.a at "serial.a"'],
    [{ image: 'stamps.0' }, {}, `field "stamps.0": the writer's record cannot be read as bytes`],
    [
      { image: 'stamps.2.data' },
      {},
      'field "stamps.2.data": it is null, so the cutout has no image',
    ],
  ])('is refused on the first message: %o', async (change, values, why) => {
    await expect(decode({ ...fullMap, ...change }, values)).rejects.toThrow(why);
  });
});

it('gives a cutout or a MessageError, whichever byte is damaged', async () => {
  const datum = encode(schema, detection);
  const decoder = new MessageDecoder({ inputMap: fullMap });
  const damage = fc.asyncProperty(fc.nat(datum.length - 1), fc.nat(255), async (place, byte) => {
    const value = container(schema, Buffer.from(datum).fill(byte, place, place + 1));
    await decoder
      .cutout({ topic: 'input', value })
      .then(encodeCutout, (error) => expect(error).toBeInstanceOf(MessageError));
  });
  await fc.assert(damage, { seed: 1, numRuns: 300 });
});
