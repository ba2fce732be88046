import { z } from 'zod';
import { between, type SourceQuery, timeWindow } from '#history';
import { fromMjd } from './mjd.js';

const MOST_RECORDS = 10_000;

/** The `+` of `+Inf` arrives as a space unless it is escaped. */
const readDays = (text: string): number[] =>
  text
    .trim()
    .split(/\s+/)
    .map((word) => Number(word.replace(/inf$/i, 'Infinity')));

/** The standard has a service ignore the parameters that it does not know. */
const coneQuery = z.object({
  RA: between(0, 360).describe('ICRS degrees'),
  DEC: between(-90, 90).describe('ICRS degrees'),
  SR: between(0, 180).describe('Radius in degrees. 0 asks for the columns alone'),
  TIME: z
    .string()
    .transform(readDays)
    .refine(
      (days) => days.length === 2 && days[0] <= days[1],
      'Expected two Modified Julian Dates in rising order, such as 61100 61101 or 61100 Inf',
    )
    .optional()
    .describe('First and last Modified Julian Date of observation (if unknown, of scoring)'),
  MAXREC: between(0, Infinity).optional().describe(`Most rows to return, up to ${MOST_RECORDS}`),
  SINCE: timeWindow.shape.since,
  UNTIL: timeWindow.shape.until,
});

/** Describes the parameters to OpenAPI and lets all through: a fault is answered in a VOTable. */
export const uncheckedConeQuery: Pick<z.ZodType, '~standard'> = {
  '~standard': { ...coneQuery['~standard'], validate: (value: unknown) => ({ value }) },
};

/** The search that a request asks for, or what is wrong with it. Names may be in any case. */
export function parseConeQuery(
  parameters: Record<string, unknown>,
): SourceQuery | { error: string } {
  const named = Object.entries(parameters).map(([name, value]) => [name.toUpperCase(), value]);
  const { data, error } = coneQuery.safeParse(Object.fromEntries(named));
  if (error) {
    const faults = error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
    return { error: faults.join('; ') };
  }
  const { RA, DEC, SR, TIME, MAXREC = MOST_RECORDS, SINCE, UNTIL } = data;
  return {
    ra: RA,
    dec: DEC,
    radius: SR,
    since: SINCE,
    until: UNTIL,
    observedSince: TIME && fromMjd(TIME[0]),
    // TIME includes its end, and the history's windows do not.
    observedUntil: TIME && fromMjd(TIME[1], 1),
    order: 'rarity',
    limit: SR === 0 ? 0 : Math.min(Math.floor(MAXREC), MOST_RECORDS),
  };
}
