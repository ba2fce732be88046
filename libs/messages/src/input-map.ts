import { z } from 'zod';

const path = z
  .string({ error: ({ input }) => (input === undefined ? 'is missing' : 'expected a path') })
  .trim()
  .regex(/^[^.\s]+(\.[^.\s]+)*$/, 'expected names with dots between them, such as candidate.ra');

/** Where a survey's own record holds each field of a cutout. */
export const inputMapSchema = z
  .strictObject(
    {
      version: z.literal(1, 'this release reads version 1 only').optional(),
      id: path,
      image: path,
      ra: path.optional(),
      dec: path.optional(),
      observedAt: path.optional(),
      beamArcsec: path.optional(),
      noise: path.optional(),
      /** A map or a record to take whole, or a path for each key. */
      metadata: z
        .union([path, z.record(z.string(), path)], 'expected a path, or keys with a path each')
        .optional(),
    },
    {
      error: ({ code }) =>
        code === 'invalid_type'
          ? 'expected fields with their paths, such as "id: candid"'
          : undefined,
    },
  )
  .refine(({ ra, dec }) => (ra === undefined) === (dec === undefined), 'ra and dec go together');

export type InputMap = z.infer<typeof inputMapSchema>;
