import { z } from 'zod';

const LONGEST_TIMER_SECONDS = 24 * 86_400;

export const number = z.coerce.number({ error: 'expected a number' });
export const whole = number.int({ error: 'expected a whole number' });
export const seconds = number.positive().max(LONGEST_TIMER_SECONDS);
export const text = z.string().min(1, { error: 'must not be empty' });
export const yesOrNo = z.union([z.boolean(), z.stringbool()], { error: 'expected true or false' });

export const list = text.transform((items) => items.split(',').map((item) => item.trim()));

/** A flag that may be repeated, or a list with commas, which is how a variable gives several. */
export const repeatable = z
  .union([list, z.array(list)], { error: 'must not be empty' })
  .transform((items) => items.flat());

const SECONDS_IN = { s: 1, m: 60, h: 3600, d: 86_400, w: 7 * 86_400, y: 365.25 * 86_400 };

/** Reads a duration such as `90d`, and gives it in seconds. A bare number could mean any unit. */
export const duration = z
  .string()
  .regex(/^\d+(\.\d+)?[smhdwy]$/, { error: 'expected a number and s, m, h, d, w or y, as in 90d' })
  .transform((given) => parseFloat(given) * SECONDS_IN[given.at(-1) as keyof typeof SECONDS_IN])
  .pipe(z.number().positive({ error: 'must be above 0' }));

export function setting<T extends z.ZodType>(
  schema: T,
  placeholder: string,
  description: string,
): T {
  return schema.meta({ placeholder, description });
}
