import { Command } from 'commander';
import { afterEach, expect, it, vi } from 'vitest';
import { addSettings, parseServeSettings, serveSchema } from './index.js';

const fromFlags = (...flags: string[]) =>
  parseServeSettings(addSettings(new Command(), serveSchema).parse(flags, { from: 'user' }).opts());

afterEach(() => vi.unstubAllEnvs());

it('reads durations in seconds', () => {
  expect(fromFlags('--retain', '2y', '--retain-pixels', '1.5h')).toMatchObject({
    retain: 63_115_200,
    retainPixels: 5400,
  });
});

it('takes catalogues from repeated flags, or else from the variable', () => {
  vi.stubEnv('ODDLOBE_KNOWN', 'c.csv, d.vot');
  expect(fromFlags('--known', 'a.csv', '--known', 'b.fits').known).toEqual(['a.csv', 'b.fits']);
  expect(fromFlags().known).toEqual(['c.csv', 'd.vot']);
});

it('counts an empty variable as unset, for every setting', () => {
  const defaults = fromFlags();
  for (const { envVar } of addSettings(new Command(), serveSchema).options) vi.stubEnv(envVar!, '');
  expect(fromFlags()).toEqual(defaults);
});

it.each([
  ['--retain', '90', 'as in 90d'],
  ['--retain', '0d', 'must be above 0'],
  ['--beam', '0', '--beam (ODDLOBE_BEAM)'],
  ['--input-topic', 'a b', 'name of a Kafka topic'],
  ['--overlay-url', 'https://sky.example/?ra={ra}', 'must hold {ra}, {dec} and {fov}'],
  ['--overlay-url', 'https://{ra}.example/{dec}/{fov}', 'with a fixed host'],
])('refuses %s %s', (flag, value, why) => {
  expect(() => fromFlags(flag, value)).toThrow(why);
});
