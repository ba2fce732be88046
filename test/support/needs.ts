import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, it } from 'vitest';

const { env } = process;

const onPath = (name: string) =>
  (env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((file) => existsSync(file));

/** A path under the folder that holds the real `data` and the `reference` values. */
export const realData = (...parts: string[]) => resolve(env.ODDLOBE_TEST_DATA ?? '', ...parts);

export const python = env.ODDLOBE_TEST_PYTHON ?? 'python3';

export const chromiumPath =
  env.ODDLOBE_TEST_CHROMIUM ?? onPath('chromium') ?? onPath('google-chrome');

const pythonImports = 'import astropy, confluent_kafka, duckdb, fastavro, pyvo';

const needs = {
  data: {
    isMet: () => env.ODDLOBE_TEST_DATA !== undefined && existsSync(realData('data')),
    wants: 'the real data in ODDLOBE_TEST_DATA',
  },
  java: {
    isMet: () => ['java', 'javac', 'mvn', 'openssl'].every(onPath),
    wants: 'a JDK 17, Maven and OpenSSL',
  },
  kafka: {
    isMet: (): boolean => env.KAFKA_BROKERS !== undefined || needs.java.isMet(),
    wants: 'a JDK 17, Maven and OpenSSL, or KAFKA_BROKERS',
  },
  prlimit: { isMet: () => onPath('prlimit') !== undefined, wants: "Linux's prlimit" },
  chromium: { isMet: () => chromiumPath !== undefined, wants: 'Chromium' },
  python: {
    isMet: () => spawnSync(python, ['-c', pythonImports]).status === 0,
    wants: 'Python with test/requirements.txt',
  },
};

/** A suite that says what it lacks when it skips, and fails instead under ODDLOBE_TEST_NO_SKIP. */
export function describeWith(names: (keyof typeof needs)[], title: string, body: () => void) {
  const missing = names.filter((name) => !needs[name].isMet()).map((name) => needs[name].wants);
  if (missing.length === 0) return void describe(title, body);

  const reason = `needs ${missing.join(' and ')}`;
  it(title, (context) => {
    if (env.ODDLOBE_TEST_NO_SKIP) throw new Error(reason);
    process.stderr.write(`skipped: ${title}: ${reason}\n`);
    context.skip(reason);
  });
}
