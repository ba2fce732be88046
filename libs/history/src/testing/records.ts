import { packPixels, packRaster } from '#imaging';
import type { Alert, Reject, Score } from '#messages';

export const START = Date.parse('2026-03-01T18:00:00Z');

const raster = {
  width: 4,
  height: 3,
  pixels: Float32Array.of(0, 0, 0, 0, 0, 1, 0.5, 0, 0, 0, 0, 0),
};
const cleaned = packRaster(raster);
const pixels = packPixels(raster);

/** Source n, scored n seconds after START. */
export const score = (n: number, fields: Partial<Score> = {}): Score => ({
  observationId: `observation-${n}`,
  id: `source-${n}`,
  ra: n % 360,
  dec: 10,
  observedAt: null,
  scoredAt: new Date(START + n * 1000),
  status: 'scored',
  score: 1 + (n % 100) / 100,
  rarity: (n % 100) / 100,
  alert: false,
  model: 'model-a',
  bank: 'bank-a',
  descriptor: Float32Array.of(n, 0.5, 0.25),
  flags: [],
  resampling: null,
  cleaned,
  pixels,
  pixelArcsec: 1.8,
  beamArcsec: 5.4,
  neighbours: [{ id: 'reference-1', ra: 1, dec: null, distance: 0.125 }],
  departures: [{ index: 2, name: 'filter 2', value: 0.25, expected: 0.5, sigmas: -3 }],
  metadata: { field: 'P205+55' },
  ...fields,
});

export const emptyScore = (n: number): Score =>
  score(n, {
    status: 'empty',
    score: null,
    rarity: null,
    descriptor: null,
    cleaned: null,
    pixels: null,
  });

export const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const scores = (first: number, last: number) => range(first, last).map((n) => score(n));

export function alert(n: number, fields: Partial<Alert> = {}): Alert {
  const { observationId, id, ra, dec, observedAt, scoredAt, model, ...rest } = score(n);
  const { neighbours, departures, metadata } = rest;
  return {
    ...{ alertId: observationId, id, ra, dec, observedAt, scoredAt, model },
    ...{ neighbours, departures, metadata, score: 2, rarity: 0.995, threshold: 1.9 },
    image: Buffer.from(`the file of source ${n}`),
    ...fields,
  };
}

export const reject = (n: number, fields: Partial<Reject> = {}): Reject => ({
  rejectId: `reject-${n}`,
  id: null,
  cause: 'not-avro',
  reason: 'The message is not Avro',
  origin: { topic: 'cutouts', partition: 3, offset: '9007199254740993' },
  rejectedAt: new Date(START + n * 1000),
  key: null,
  payload: Buffer.from('hello'),
  ...fields,
});

export const model = (id: string) => ({
  id,
  bank: 'bank-a',
  recipe: 'survey',
  referenceCount: 100,
  createdAt: new Date(START),
  file: Buffer.from(`the file of ${id}`),
});
