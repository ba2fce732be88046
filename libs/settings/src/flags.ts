import { type Command, Option } from 'commander';
import type { z } from 'zod';
import { kafkaSchema } from './kafka-schema.js';
import { flagOf, variableOf } from './parse.js';
import { serveSchema } from './schema.js';

/** The flag and ODDLOBE_* variable of a setting. Its value stays text until the schema parses it. */
export function settingOption(name: keyof typeof serveSchema.shape): Option {
  const schema: z.ZodType = serveSchema.shape[name];
  const { placeholder, description, repeatable } = schema.meta() as Record<string, string>;
  const fallback = schema.parse(undefined) as string | number | boolean | undefined;
  const help = fallback ? `${description} (default: ${fallback})` : description;
  // A switch takes an optional value so that ODDLOBE_TLS=false means false.
  const option = new Option(`${flagOf(name)} ${placeholder ? `<${placeholder}>` : '[bool]'}`, help);
  if (repeatable) option.argParser(collect);
  if (name in kafkaSchema.shape) option.helpGroup('Kafka:');
  return option.env(variableOf(name));
}

/** An empty variable stays as it is, to count as unset. */
function collect(value: string, earlier: string[] | '' = ''): string[] | '' {
  return value === '' ? earlier : [...earlier, value];
}

export function addSettings(command: Command, schema: z.ZodObject): Command {
  for (const name of Object.keys(schema.shape)) {
    command.addOption(settingOption(name as keyof typeof serveSchema.shape));
  }
  return command;
}
