// What may be asked of the history. Each schema reads a query string and a JSON object alike.
import { z } from 'zod';
import { cursorFits } from './queries/cursor.js';
import { EXPORT_FORMATS, LABELS } from './shapes.js';

/** Number() alone would read an empty text as 0. */
const numeric = (schema: z.ZodNumber): z.ZodType<number> =>
  z.preprocess(
    (value) => (typeof value === 'string' && value.trim() !== '' ? Number(value) : value),
    schema,
  );

export const between = (least: number, most: number): z.ZodType<number> =>
  numeric(z.number().min(least).max(most));

const amount = numeric(z.number().min(0));

const countUpTo = (most: number): z.ZodType<number> => numeric(z.int().min(1).max(most));

/** As many as fit in a request's head. */
const MOST_SEQS = 1000;

const seqList = z.preprocess(
  (value) => (typeof value === 'string' ? value.split(',') : value),
  z.array(numeric(z.int())).max(MOST_SEQS),
);

const truth = z.union([z.boolean(), z.stringbool()], 'Expected true or false');

const LOOSE_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?(?:Z|([+ -]\d\d):?(\d\d)?)?)?$/;

/** Also takes times as DuckDB and Python print them, and a `+` that a URL has made a space. */
function toStrictTime(text: string): string {
  const match = LOOSE_TIME.exec(text);
  if (!match) return text;
  const [, day, clock = '00:00', seconds = ':00', zoneHours = '+00', zoneMinutes = '00'] = match;
  return `${day}T${clock}${seconds}${zoneHours.replace(' ', '+')}:${zoneMinutes}`;
}

/** An ISO 8601 date or time, in UTC unless it names a zone. */
export const instant = z
  .string()
  .transform(toStrictTime)
  .pipe(
    z.iso.datetime({ offset: true, error: 'Expected an ISO 8601 time such as 2026-03-01T18:00Z' }),
  )
  .transform((text) => new Date(text));

export const timeWindow = z.object({
  since: instant.optional().describe('Scored at or after this time'),
  until: instant.optional().describe('Scored before this time'),
});
export type TimeWindow = z.infer<typeof timeWindow>;

/** Extend it with `safeExtend`, which keeps the check on the cone. */
export const alertFilter = z
  .strictObject({
    ...timeWindow.shape,
    minRarity: between(0, 1).optional().describe('Lowest rarity'),
    minFluxJy: amount.optional(),
    maxFluxJy: amount.optional(),
    minSizeArcsec: amount.optional(),
    maxSizeArcsec: amount.optional(),
    minSnr: amount.optional(),
    maxSnr: amount.optional(),
    unmatched: truth.optional().describe('Whether it is in none of the known catalogues'),
    ra: between(0, 360).optional().describe('Centre of a cone, ICRS degrees'),
    dec: between(-90, 90).optional().describe('Centre of a cone, ICRS degrees'),
    radius: between(0, 180).optional().describe('Radius of the cone, degrees'),
  })
  .refine(
    ({ ra, dec, radius }) =>
      new Set([ra, dec, radius].map((part) => part === undefined)).size === 1,
    'A cone needs all of ra, dec and radius',
  );
export type AlertFilter = z.infer<typeof alertFilter>;

const sourceFilter = alertFilter.safeExtend({
  id: z.string().optional().describe("The sender's id of the source"),
  search: z.string().max(200).optional().describe('Words that the id must contain, in any case'),
  seqs: seqList.optional().describe(`Up to ${MOST_SEQS} values of \`seq\`, with commas between`),
  status: z.enum(['scored', 'empty']).optional(),
  alert: truth.optional(),
  flagged: truth.optional(),
  label: z.enum([...LABELS, 'none']).optional(),
  model: z.string().optional(),
  observedSince: instant.optional().describe('Observed (if unknown, scored) at or after this time'),
  observedUntil: instant.optional().describe('Observed (if unknown, scored) before this time'),
});
export type SourceFilter = z.infer<typeof sourceFilter>;

const paging = {
  limit: countUpTo(1000).default(100).describe('Rows in a page'),
  cursor: z.string().optional().describe('The `next` of the page before'),
};

const WRONG_CURSOR = { path: ['cursor'], message: 'Expected the `next` of a page in this order' };

const sourceOrder = z
  .enum(['rarity', 'review', 'newest', 'interesting'])
  .default('rarity')
  .describe(
    '`review` is by rarity with flagged sources last. ' +
      '`interesting` puts unlabelled sources that resemble the interesting ones first',
  );

export const sourceQuery = sourceFilter
  .safeExtend({ order: sourceOrder, ...paging })
  .refine(cursorFits, WRONG_CURSOR);
export type SourceQuery = z.infer<typeof sourceQuery>;

export const exportQuery = sourceFilter.safeExtend({
  format: z.enum(EXPORT_FORMATS).default('csv').describe('`vot` is a VOTable'),
  order: sourceOrder,
  limit: numeric(z.int().min(1)).optional().describe('Most rows; by default, all'),
});
export type ExportQuery = z.infer<typeof exportQuery>;

export const sampleQuery = sourceFilter.safeExtend({
  limit: countUpTo(5000).default(1500).describe('Sources in the sample'),
});
export type SampleQuery = z.infer<typeof sampleQuery>;

export const similarQuery = z.strictObject({
  limit: countUpTo(100).default(12),
  alert: truth.optional(),
  ordinary: truth
    .optional()
    .describe('A rarity under 0.75; no alert, flag or odd kind; no label but `ordinary`'),
});
export type SimilarQuery = z.infer<typeof similarQuery>;

export const alertQuery = alertFilter
  .safeExtend({
    order: z.enum(['newest', 'oldest', 'rarity']).default('newest'),
    ...paging,
  })
  .refine(cursorFits, WRONG_CURSOR);
export type AlertQuery = z.infer<typeof alertQuery>;

export const rejectQuery = z
  .strictObject({
    id: z.string().optional().describe("The sender's id of the cutout"),
    cause: z.string().optional(),
    since: instant.optional().describe('Rejected at or after this time'),
    resent: truth.optional().describe('Whether it has been sent again'),
    ...paging,
  })
  .refine(cursorFits, WRONG_CURSOR);
export type RejectQuery = z.infer<typeof rejectQuery>;
