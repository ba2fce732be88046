import { type Command, InvalidArgumentError } from 'commander';
import { UsageError } from '#settings';

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export interface MonitorOptions {
  url?: string;
  token?: string;
  brokers?: string;
}

/** Leaves exactly one of `url` and `brokers` set. A flag wins over the other's variable. */
export function chooseRoute(command: Command): void {
  const given = ['url', 'brokers'].filter((name) => command.getOptionValue(name));
  const typed = given.filter((name) => command.getOptionValueSource(name) === 'cli');
  const chosen = typed.length > 0 ? typed : given;
  if (chosen.length !== 1) throw new UsageError('give either --url or --brokers');
  command.setOptionValue(chosen[0] === 'url' ? 'brokers' : 'url', undefined);
}

/** Spells out `now`, or an age such as `90m`. A date is left for the filter to check. */
export function parseTime(text: string): string {
  if (text === 'now') return new Date().toISOString();
  if (/^\d{4}-\d\d-\d\d/.test(text)) return text;
  const [, amount, unit] = /^(\d{1,5}(?:\.\d+)?)([smhd])$/.exec(text) ?? [];
  if (!amount)
    throw new InvalidArgumentError('Expected 2026-03-01T18:00Z, an age such as 12h, or now.');
  const ageMs = Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS];
  return new Date(Date.now() - ageMs).toISOString();
}
