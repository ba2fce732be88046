// The JSON that the history gives out. The web page imports these types, so only zod is imported.
import { z } from 'zod';

const seq = z.int().describe('Rises by one with each stored row of its table');
const time = z.string().meta({ format: 'date-time' });
const position = {
  ra: z.number().nullable().describe('ICRS degrees'),
  dec: z.number().nullable().describe('ICRS degrees'),
};
const rarity = z.number().describe('The share of ordinary sources that score lower');
const metadata = z.record(z.string(), z.string()).describe("The sender's own");

export const LABELS = ['interesting', 'ordinary', 'artefact'] as const;
export type Label = (typeof LABELS)[number];

const labelRow = z.object({
  label: z.enum(LABELS).nullable().describe('Null for a note alone'),
  note: z.string(),
  reviewer: z.string().nullable(),
  labelledAt: time,
});
export type LabelRow = z.infer<typeof labelRow>;

export const labelChange = z.object({
  current: labelRow.nullable(),
  previous: labelRow.nullable().describe('Put this back, or delete if it is null, to undo'),
});
export type LabelChange = z.infer<typeof labelChange>;

const match = z.object({
  catalogue: z.string(),
  name: z.string(),
  separationArcsec: z.number(),
});
export type MatchRow = z.infer<typeof match>;

/** What sources, alerts and trials all say of the thing on the sky. */
const findings = {
  fluxJy: z.number().nullable().describe('Null, like the next three, if the image could not say'),
  peakJyPerBeam: z.number().nullable(),
  sizeArcsec: z.number().nullable().describe('The largest extent'),
  snr: z.number().nullable().describe('The peak over the noise'),
  explanation: z.string().nullable().describe('One sentence on why it stands out'),
  resembles: z.string().nullable().describe('The known odd kind that it is most like'),
  extrapolated: z.boolean().describe('The rarity is an estimate, past the calibrated scores'),
  matches: z.array(match).describe('Entries of the known catalogues at its position'),
};

const verdict = {
  status: z.enum(['scored', 'empty']),
  reason: z.string().nullable().describe('Why it is empty'),
  score: z.number().nullable().describe('Higher is more unusual'),
  rarity: rarity.nullable(),
  alert: z.boolean(),
  flags: z.array(z.string()).describe('Why the image cannot be trusted. Any flag stops an alert'),
  model: z.string(),
};

const beam = {
  beamArcsec: z.number().nullable(),
  beamFrom: z.string().nullable().describe('Where the beam came from, such as `header`'),
};

export const sourceRow = z.object({
  seq,
  observationId: z.string().describe('Identifies one image of one source'),
  id: z.string(),
  ...position,
  ...verdict,
  ...findings,
  observedAt: time.nullable(),
  scoredAt: time,
  label: z.enum(LABELS).nullable(),
  note: z.string().nullable(),
  reviewer: z.string().nullable(),
});
export type SourceRow = z.infer<typeof sourceRow>;

export const similarRow = sourceRow.extend({
  distance: z.number().describe('Between the two descriptors'),
});
export type SimilarRow = z.infer<typeof similarRow>;

const neighbour = z.object({ id: z.string(), ...position, distance: z.number() });
const departure = z.object({
  index: z.int().describe('Position in the descriptor, from 0'),
  name: z.string(),
  value: z.number(),
  expected: z.number(),
  sigmas: z.number(),
});

export const sourceDetail = sourceRow.extend({
  bank: z.string(),
  resampling: z.string().nullable(),
  pixelArcsec: z.number().nullable().describe('Of the cleaned cutout'),
  ...beam,
  noise: z.number().nullable().describe("In the unit of the image's pixels"),
  threshold: z.number().nullable().describe('The score that it passed, if it alerted'),
  hasOriginal: z.boolean().describe('Whether the file that was sent is kept'),
  hasPixels: z.boolean().describe('Whether its own pixels are kept, beside the cleaned ones'),
  describedFrom: z.string().describe('`image` as sent; after a retraining, `pixels` or `cleaned`'),
  metadata,
  neighbours: z.array(
    neighbour.extend({
      observationId: z.string().nullable().describe('Null when the history lacks this source'),
    }),
  ),
  departures: z.array(departure),
  otherObservations: z
    .array(sourceRow.extend({ separationArcsec: z.number() }))
    .describe('Of the same position, oldest first. Those with a lower `seq` came earlier'),
});
export type SourceDetail = z.infer<typeof sourceDetail>;

/** An image that was scored and not stored. */
export const trial = z.object({
  ...position,
  ...verdict,
  ...findings,
  ...beam,
  departures: z.array(departure),
  similar: z.array(similarRow).describe('The stored sources that are most like it'),
  ordinary: z.array(similarRow).describe('The ordinary stored sources that are most like it'),
});
export type Trial = z.infer<typeof trial>;

export const descriptorSample = z.object({
  bank: z.string().nullable().describe('Of all the items. Null when there are none'),
  total: z.int().describe('Sources of that bank that pass the filter'),
  items: z.array(
    sourceRow
      .pick({ seq: true, observationId: true, id: true, alert: true, flags: true, label: true })
      .extend({ rarity, descriptor: z.array(z.number()) }),
  ),
});
export type DescriptorSample = z.infer<typeof descriptorSample>;

export const EXPORT_FORMATS = ['csv', 'vot', 'fits'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const alertRow = z.object({
  seq,
  alertId: z.string().describe('The observationId of its source'),
  id: z.string(),
  ...position,
  score: z.number(),
  rarity,
  threshold: z.number(),
  ...findings,
  beamFrom: beam.beamFrom,
  model: z.string(),
  observedAt: time.nullable(),
  scoredAt: time,
  metadata,
  neighbours: z.array(neighbour),
  departures: z.array(departure),
});
export type AlertRow = z.infer<typeof alertRow>;

export const rejectRow = z.object({
  seq,
  rejectId: z.string(),
  id: z.string().nullable(),
  cause: z.string(),
  reason: z.string(),
  origin: z.object({ topic: z.string(), partition: z.int(), offset: z.string() }),
  rejectedAt: time,
  payloadBytes: z.int().nullable().describe('Null when the message was not kept'),
  resentAt: time.nullable(),
});
export type RejectRow = z.infer<typeof rejectRow>;

export const modelRow = z.object({
  id: z.string(),
  bank: z.string(),
  recipe: z.string(),
  referenceCount: z.int(),
  status: z.enum(['active', 'inactive', 'held-back']),
  reason: z.string().nullable().describe('Why it was accepted or held back'),
  checks: z.record(z.string(), z.number()),
  createdAt: time,
  activatedAt: time.nullable(),
  hasFile: z.boolean().describe('Only a model whose file is kept can be activated'),
});
export type ModelRow = z.infer<typeof modelRow>;

const counts = { sources: z.int(), alerts: z.int() };

export const overview = z.object({
  totals: z.object({
    ...counts,
    empty: z.int(),
    rejects: z.int(),
    labels: z.record(z.enum(LABELS), z.int()),
  }),
  timeline: z.object({
    bucketSeconds: z.number(),
    buckets: z.array(z.object({ start: time, ...counts })).describe('Quiet ones included'),
  }),
  scores: z
    .array(z.object({ from: z.number(), to: z.number(), ...counts }))
    .describe('Bins of equal width. The outermost hold the tails too'),
  sky: z.object({
    cellDegrees: z.number(),
    cells: z.array(z.object({ ra: z.number(), dec: z.number(), ...counts })).describe('By centre'),
  }),
  rejects: z.array(z.object({ cause: z.string(), count: z.int() })),
});
export type Overview = z.infer<typeof overview>;

export interface Page<Row> {
  items: Row[];
  /** Pass as `cursor` for the next page. Null on the last. */
  next: string | null;
  /** Rows that pass the filter, on all pages together. */
  total: number;
}

export const pageOf = <Row>(row: z.ZodType<Row>): z.ZodType<Page<Row>> =>
  z.object({
    items: z.array(row),
    next: z.string().nullable().describe('The cursor of the next page; null on the last'),
    total: z.int().describe('Rows that pass the filter, on all pages together'),
  });
