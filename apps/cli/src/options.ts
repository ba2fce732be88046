import { type Command, InvalidArgumentError, Option } from 'commander';
import { addSettings, kafkaSchema } from '#settings';
import { FORMATS } from './output/rows.js';

export { addSettings, settingOption } from '#settings';

export function formatOption(formats: readonly string[] = FORMATS): Option {
  return new Option('--format <format>', 'how to print rows').choices(formats).default('table');
}

function numberParser(wanted: string, fits: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value) || !fits(value)) {
      throw new InvalidArgumentError(`Expected ${wanted}.`);
    }
    return value;
  };
}

export const parseCount = numberParser(
  'a whole number from 1',
  (value) => Number.isSafeInteger(value) && value >= 1,
);
export const parseWhole = numberParser(
  'a whole number from 0',
  (value) => Number.isSafeInteger(value) && value >= 0,
);
export const parsePositive = numberParser('a number above 0', (value) => value > 0);
export const parseShare = numberParser(
  'a number between 0 and 1',
  (value) => value > 0 && value < 1,
);

/** --url and --token, by which a client command reaches a monitor over HTTP. */
export function addUrlOptions(command: Command): Command {
  return command
    .addOption(new Option('--url <url>', "the monitor's address").env('ODDLOBE_URL'))
    .addOption(new Option('--token <secret>', "the monitor's token").env('ODDLOBE_TOKEN'));
}

/** Both ways to reach a monitor. Read the Kafka ones with `parseKafkaSettings`. */
export function addMonitorOptions(command: Command): Command {
  return addSettings(addUrlOptions(command), kafkaSchema);
}
