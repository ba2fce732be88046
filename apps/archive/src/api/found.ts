import { NotFoundException } from '@nestjs/common';

export function found<Value>(value: Value | undefined, what: string, observationId: string): Value {
  if (value === undefined)
    throw new NotFoundException(`No ${what} for observation ${observationId}`);
  return value;
}
