import { z } from 'zod';

const LONGEST_TIMER_SECONDS = 24 * 86_400;

export const number = z.coerce.number({ error: 'expected a number' });
export const whole = number.int({ error: 'expected a whole number' });
export const seconds = number.positive().max(LONGEST_TIMER_SECONDS);
export const text = z.string().min(1, { error: 'must not be empty' });
export const yesOrNo = z.union([z.boolean(), z.stringbool()], { error: 'expected true or false' });

export const list = text.transform((items) => items.split(',').map((item) => item.trim()));

export function setting<T extends z.ZodType>(
  schema: T,
  placeholder: string,
  description: string,
): T {
  return schema.meta({ placeholder, description });
}
