import { z } from 'zod';

/** An empty parameter counts as absent, so that `?id=a&ra=&dec=` works. */
function optional<T extends z.ZodType>(schema: T): z.ZodType<z.output<T> | undefined> {
  return z.preprocess((text) => (text === '' ? undefined : text), schema.optional());
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export const uploadQuery = z.strictObject({
  id: z.string().min(1).describe("The source's name"),
  ra: optional(z.coerce.number()).describe("ICRS degrees; the image's centre by default"),
  dec: optional(z.coerce.number()).describe("ICRS degrees; the image's centre by default"),
  beam: optional(z.coerce.number().positive()).describe('Arcseconds, for an image that gives none'),
  noise: optional(z.coerce.number().positive()).describe(
    "Its standard deviation, in the pixels' unit",
  ),
  observedAt: optional(z.iso.datetime({ offset: true })).describe('ISO 8601, with its zone'),
  metadata: optional(
    z
      .string()
      .transform(parseJson)
      .pipe(z.record(z.string(), z.string(), { error: 'expected a JSON object of strings' })),
  ).describe('A JSON object of strings, passed on with the score and the alert'),
});

export type UploadQuery = z.output<typeof uploadQuery>;
