import { Readable } from 'node:stream';
import avro from 'avsc';
import { describe, expect, it } from 'vitest';
import * as messages from './index.js';
import { cutout } from './testing/samples.js';

const { MessageDecoder, encodeCutout, observationId, rejectOf } = messages;
const decoder = new MessageDecoder();
const { image, beamArcsec, noise, ...source } = cutout;
const judged = {
  ...source,
  scoredAt: new Date(1_800_000_000_123),
  model: 'm1',
  score: 2.5,
  rarity: 0.999,
  neighbours: [{ id: 'n', ra: 1, dec: null, distance: 0.25 }],
  departures: [{ index: 3, name: 'filter 3', value: 0.5, expected: 0.1, sigmas: -4 }],
  fluxJy: 0.25,
  peakJyPerBeam: 0.01,
  sizeArcsec: 48,
  snr: 66,
  beamFrom: 'header',
  explanation: 'Twice as wide as sources of its length.',
  resembles: 'X-shaped',
  extrapolated: true,
  matches: [{ catalogue: 'clusters', name: 'A 2255', separationArcsec: 3.5 }],
};
const score: messages.Score = {
  ...judged,
  observationId: 'o1',
  status: 'scored',
  alert: true,
  bank: 'b1',
  descriptor: new Float32Array([0.1, -2, 3e-20]),
  flags: ['edge'],
  resampling: 'by beam',
  cleaned: Buffer.from([1, 2]),
  pixelArcsec: 1.8,
  beamArcsec: beamArcsec ?? null,
  noise,
  reason: null,
  pixels: Buffer.from([3, 4]),
};
const received = { topic: 'cutouts', partition: 2, offset: '9007199254740993', key: image };
const fault = { cause: 'not-avro', reason: 'it is not' };

describe('each record comes back as it was sent', () => {
  it('cutout', async () => {
    expect(await decoder.cutout({ value: encodeCutout(cutout) })).toEqual(cutout);
  });

  it.each([score, { ...score, status: 'empty' as const, score: null, descriptor: null }])(
    'score that is $status',
    async (sent) => {
      expect(await decoder.score({ value: messages.encodeScore(sent) })).toEqual(sent);
    },
  );

  it('alert', async () => {
    const alert = { ...judged, alertId: 'o1', threshold: 1.5, image };
    expect(await decoder.alert({ value: messages.encodeAlert(alert) })).toEqual(alert);
  });

  it('reject', async () => {
    const reject = rejectOf({ ...received, value: image }, fault);
    expect(await decoder.reject({ value: messages.encodeReject(reject) })).toEqual(reject);
  });

  it('heartbeat', async () => {
    const beat = {
      scorer: 's',
      sentAt: new Date(),
      model: 'm',
      scoredCount: 2 ** 40,
      alertCount: 0,
    };
    expect(await decoder.heartbeat({ value: messages.encodeHeartbeat(beat) })).toEqual(beat);
  });

  it('metadata under any key', async () => {
    const metadata = JSON.parse('{"__proto__": "a", "constructor": "b", "": "c"}');
    const decoded = await decoder.cutout({ value: encodeCutout({ ...cutout, metadata }) });
    expect(Object.entries(decoded.metadata)).toEqual(Object.entries(metadata));
  });
});

it('writes containers that an ordinary Avro reader opens, with a short header', async () => {
  const value = encodeCutout(cutout);
  const records = await Readable.from([value]).pipe(new avro.streams.BlockDecoder()).toArray();
  expect(records).toMatchObject([{ ...cutout, observedAt: cutout.observedAt?.getTime() }]);
  expect(value.length).toBeLessThan(700);
});

describe('the fields of a cutout', () => {
  it.each([
    [{ id: '' }, 'field "id": it is empty'],
    [{ id: 'é'.repeat(513) }, 'field "id": it is over 1024 bytes'],
    [{ ra: 361 }, 'field "ra": 361 is not between'],
    [{ dec: -Infinity }, 'field "dec": -Infinity is not between'],
    [{ dec: null }, 'field "dec": it is missing'],
    [{ beamArcsec: 0 }, 'field "beamArcsec": 0 is not a number above 0'],
    [{ noise: Infinity }, 'field "noise": Infinity is not'],
    [{ observedAt: new Date(NaN) }, 'field "observedAt": the time is outside'],
    [{ metadata: { a: 'x'.repeat(65_536) } }, 'field "metadata": it is over 65536 bytes'],
    [{ image: Buffer.alloc(messages.MAX_MESSAGE_BYTES) }, 'the limit is 16777216'],
  ])('are checked before sending: case %#', (change, why) => {
    expect(() => encodeCutout({ ...cutout, ...change })).toThrow(why);
  });

  it.each([
    [
      { ra: NaN, dec: NaN },
      { ra: null, dec: null },
    ],
    [
      { ra: -10, dec: 90 },
      { ra: 350, dec: 90 },
    ],
    [
      { ra: 360, dec: 0 },
      { ra: 0, dec: 0 },
    ],
  ])('read the position %o as %o', async (given, position) => {
    const value = encodeCutout({ ...cutout, ...given });
    expect(await decoder.cutout({ value })).toMatchObject(position);
  });
});

describe('identities', () => {
  it('never change for an observation, since histories are keyed by them', () => {
    expect(observationId('a', Buffer.from('bc'))).toBe('fac4d75282e3de358e8a42f2e1166bfe');
    expect(observationId('ab', Buffer.from('c'))).not.toBe(observationId('a', Buffer.from('bc')));
  });

  it('tell one unreadable batch from another', () => {
    const batch = { ...received, key: null, value: null, unreadable: 'damaged' };
    const ids = ['1', '1', '2'].map((offset) => rejectOf({ ...batch, offset }, fault).rejectId);
    expect(new Set(ids).size).toBe(2);
  });
});
